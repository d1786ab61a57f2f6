<?cs include!"parts/top.cs" ?>
<link rel="stylesheet" href="static/css/scope.css">
<h1 class="unseen">Oscilloscope</h1>
<div id="scope" class="scope" data-capture="<?cs var:scope.capture.id ?>" data-channels="<?cs each:channel = station.stand.channels ?><?cs var:channel.name ?> <?cs /each ?>">
  <div class="stack">
    <?cs include!"parts/scope_screen.cs" ?>
    <?cs include!"parts/scope_measurements.cs" ?>
    <?cs include!"parts/scope_files.cs" ?>
  </div>
  <div class="stack">
    <?cs include!"parts/scope_acquire.cs" ?>
    <?cs if:device.driver == "uss" ?>
    <section class="card stack drive" aria-labelledby="drive-title">
      <div class="spread">
        <h2 id="drive-title"><?cs var:device.label ?></h2>
        <p class="live"><span data-text="now.values.frequency.value" data-calm><?cs var:now.values.frequency.value ?></span> Hz</p>
      </div>
      <?cs include!"parts/holder.cs" ?>
      <?cs include!"parts/controls.cs" ?>
      <?cs include!"parts/why.cs" ?>
    </section>
    <?cs /if ?>
  </div>
</div>
<link rel="stylesheet" href="static/uplot/uPlot.min.css">
<script defer src="static/uplot/uPlot.iife.min.js"></script>
<?cs call:script("scope/main") ?>
<?cs include!"parts/bottom.cs" ?>
