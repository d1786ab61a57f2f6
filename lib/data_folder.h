/* The state folder, as the backend and "drivelab data" both know it. */
#pragma once

/* NULL-ended. The first is the one that no station is without. */
#define DATA_FILES ((const char *const[]){"drivelab.db", "history.db", NULL})

/* Files in here replace the station's at its next start, and those are kept in the second. */
#define STAGED_FOLDER "restore"
#define REPLACED_FOLDER "before-restore"
