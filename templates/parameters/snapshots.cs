<?cs include!"common/top.cs" ?>
<?cs include!"common/import.cs" ?>
<?cs include!"common/job.cs" ?>
<?cs include!"parameters/storage_choice.cs" ?>
<?cs include!"parameters/differences.cs" ?>
<?cs def:snapshot_options() ?>
  <?cs each:other = saved.snapshots ?><option value="<?cs var:other.id ?>"><?cs var:other.name ?></option><?cs /each ?>
<?cs /def ?>
<h1><?cs var:t("Snapshots") ?></h1>
<?cs call:job_progress("devices/" + device.id + "/job", "job.cancel") ?>

<?cs if:job.result.snapshot ?>
  <section id="plan" class="card stack" aria-labelledby="plan-title">
    <h2 id="plan-title">
      <?cs if:job.kind == "restore" ?>
        <?cs var:t1("Restore of “{1}”", job.result.name) ?>
      <?cs else ?>
        <?cs var:t1("The drive against “{1}”", job.result.name) ?>
      <?cs /if ?>
    </h2>
    <?cs if:subcount(job.result.differences) ?>
      <?cs if:job.kind == "restore" ?>
        <?cs set:side = t("Drive, before") ?>
      <?cs else ?>
        <?cs set:side = t("Drive") ?>
      <?cs /if ?>
      <?cs call:differences(job.result.differences, t("Snapshot"), side, 1) ?>
    <?cs else ?>
      <p><?cs var:t("The drive's settings equal the snapshot.") ?></p>
    <?cs /if ?>
    <?cs if:job.result.backup ?>
      <p class="muted">
        <sentence><?cs var:t("The settings from before are in {1:a snapshot of their own}.") ?>
          <a href="snapshot?device=<?cs var:device.id ?>&amp;id=<?cs var:job.result.backup ?>"></a>
        </sentence>
      </p>
    <?cs elif:can.snapshot.restore && subcount(job.result.differences) && device.mode == "control" ?>
      <form method="post" class="inline">
        <?cs call:device_form("snapshot.restore") ?>
        <?cs call:hidden("snapshot", job.result.snapshot) ?>
        <?cs call:storage_choice() ?>
        <button class="primary"><?cs var:t("Restore") ?></button>
      </form>
      <p class="muted"><?cs var:t("The motor must stand. The present settings are saved first.") ?></p>
    <?cs /if ?>
  </section>
<?cs /if ?>

<?cs if:can.snapshot.take ?>
  <div class="pair">
    <form method="post" class="card stack">
      <h2><?cs var:t1("Take a snapshot of {1}", device.title) ?></h2>
      <?cs call:device_form("snapshot.take") ?>
      <div class="inline">
        <label class="grow">
          <?cs var:t("Name") ?> <input name="name" value="<?cs var:form.name ?>" required maxlength="80">
        </label>
        <label class="grow">
          <?cs var:t("Description") ?>
          <input name="description" value="<?cs var:form.description ?>" maxlength="500">
        </label>
        <button class="primary"><?cs var:t("Take it") ?></button>
      </div>
      <?cs if:!list.complete ?>
        <p class="muted"><?cs var:t("The first one begins with a scan, which can take 20 minutes or more.") ?></p>
      <?cs /if ?>
    </form>
    <section id="import" class="card stack" aria-labelledby="import-title">
      <h2 id="import-title"><?cs var:t("Import a snapshot") ?></h2>
      <?cs call:import_fields(t("JSON or CSV"), ".json,.csv,.tsv,.txt", 1) ?>
      <div id="import-preview" class="stack" hidden>
        <p id="import-summary" role="status"></p>
        <table>
          <thead>
            <tr>
              <th><?cs var:t("Parameter") ?></th>
              <th><?cs var:t("Name") ?></th>
              <th class="number"><?cs var:t("Value") ?></th>
            </tr>
          </thead>
          <tbody id="import-rows"></tbody>
        </table>
        <div class="spread">
          <p class="muted"><?cs var:t("It becomes a snapshot; nothing is written to the drive.") ?></p>
          <button id="import-now" class="primary"><?cs var:t("Import") ?></button>
        </div>
      </div>
    </section>
  </div>
  <?cs call:script("parameters/snapshots") ?>
<?cs /if ?>

<section class="card stack" aria-label="<?cs var:t("Stored snapshots") ?>">
  <?cs if:!subcount(saved.snapshots) ?>
    <p class="muted"><?cs var:t("There are no snapshots yet.") ?></p>
  <?cs else ?>
    <table id="stored" class="list">
      <thead>
        <tr>
          <th><?cs var:t("Name") ?></th>
          <th><?cs var:t("Drive") ?></th>
          <th><?cs var:t("Taken") ?></th>
          <th><?cs var:t("By") ?></th>
          <th class="number"><?cs var:t("Parameters") ?></th>
          <?cs call:actions_heading() ?>
        </tr>
      </thead>
      <tbody>
        <?cs each:entry = saved.snapshots ?>
          <tr>
            <th scope="row">
              <a href="snapshot?device=<?cs var:device.id ?>&amp;id=<?cs var:entry.id ?>"><?cs var:entry.name ?></a>
              <span class="muted plain"><?cs var:entry.description ?></span>
            </th>
            <td data-label="<?cs var:t("Drive") ?>"><?cs call:device_title(entry.device) ?>, <?cs var:entry.type ?></td>
            <td data-label="<?cs var:t("Taken") ?>"><?cs call:time(entry.time) ?></td>
            <td data-label="<?cs var:t("By") ?>"><?cs var:entry.user ?></td>
            <td data-label="<?cs var:t("Parameters") ?>" class="number"><?cs var:entry.count ?></td>
            <td class="actions">
              <?cs if:entry.type == device.type ?>
                <form method="post">
                  <?cs call:device_form("snapshot.preview") ?>
                  <?cs call:hidden("snapshot", entry.id) ?>
                  <button class="small"><?cs var:t("Compare with the drive") ?></button>
                </form>
              <?cs /if ?>
              <?cs if:can.snapshot.delete ?>
                <form method="post" data-confirm="<?cs var:t1("Delete “{1}” for good?", entry.name) ?>">
                  <?cs call:form("snapshot.delete") ?>
                  <?cs call:hidden("id", entry.id) ?>
                  <button class="small"><?cs var:t("Delete") ?></button>
                </form>
              <?cs /if ?>
            </td>
          </tr>
        <?cs /each ?>
      </tbody>
    </table>
    <form action="compare" class="inline">
      <?cs call:hidden("device", device.id) ?>
      <label>
        <?cs var:t("First snapshot") ?> <select name="a"><?cs call:snapshot_options() ?></select>
      </label>
      <label>
        <?cs var:t("Second snapshot") ?> <select name="b"><?cs call:snapshot_options() ?></select>
      </label>
      <button><?cs var:t("Show the differences") ?></button>
    </form>
  <?cs /if ?>
</section>
<?cs include!"common/bottom.cs" ?>
