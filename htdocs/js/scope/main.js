// The oscilloscope's page.
import { attempt, request } from '../api.js';
import { driveControls } from '../controls.js';
import { all, one } from '../page.js';
import { showHolder } from '../turns.js';
import { driveAcquisition, resumeLastCapture } from './acquire.js';
import { showCapture } from './bench.js';
import { driveCursors } from './cursors.js';
import { driveExports } from './exports.js';
import { driveGestures } from './gestures.js';
import { driveLegend } from './legend.js';
import { driveMeasurements } from './measurements.js';
import { driveReference } from './reference.js';
import { driveViews } from './views.js';

const linked = one('#scope').dataset.capture;
const mayCapture = all('#acquire').length > 0;

if (all('#controls').length > 0) {
  driveControls();
  showHolder();
}
driveLegend();
driveViews();
driveGestures();
driveCursors();
driveMeasurements();
driveExports();
driveReference();
if (mayCapture) {
  driveAcquisition();
}
if (linked) {
  attempt(async () => showCapture(await request('GET', `captures/${linked}`)));
} else if (mayCapture) {
  resumeLastCapture();
}
