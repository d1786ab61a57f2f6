<?cs include!"parts/top.cs" ?>
<h1 class="unseen">Control panel</h1>
<?cs if:!device.id ?>
<div class="grid"><?cs include!"parts/digital.cs" ?></div>
<?cs else ?>
<?cs set:wired = station.stand.device == device.id ?>
<?cs include!"parts/devices.cs" ?>
<div id="cautions" class="notices"><?cs each:caution = now.cautions ?><p class="notice warn"><?cs var:caution ?></p><?cs /each ?></div>

<div class="panel">
  <section class="card status" aria-labelledby="status-title">
    <h2 id="status-title"><?cs var:station.name ?> · <?cs var:device.label ?></h2>
    <div class="headline live" data-state="<?cs var:now.state ?>" data-state-from="now.state">
      <span class="state-mark" aria-hidden="true"></span>
      <strong id="headline" role="status" data-text="now.headline"><?cs var:now.headline ?></strong>
      <span id="direction" class="direction" data-state="<?cs var:now.direction ?>" data-state-from="now.direction" title="Direction">
        <svg viewBox="0 0 24 24" aria-hidden="true"><path d="M19 12a7 7 0 1 1-2.4-5.3M17.5 2.5v5h-5"/></svg>
        <span data-text="now.direction"><?cs var:now.direction ?></span>
      </span>
    </div>
    <p class="detail live"><span id="detail" data-text="now.detail"><?cs var:now.detail ?></span>
      <span data-show="now.last_known"<?cs call:hide_unless(now.last_known) ?>>Last known: <span data-text="now.last_known"><?cs var:now.last_known ?></span>.</span></p>
    <?cs include!"parts/holder.cs" ?>
  </section>

  <section class="card meters" aria-label="Meters">
    <?cs each:meter = meters ?><?cs include!"parts/meter.cs" ?><?cs /each ?>
  </section>

  <section class="card operate" aria-label="Controls">
    <?cs include!"parts/controls.cs" ?>
    <?cs include!"parts/why.cs" ?>
  </section>
</div>

<div class="grid">
  <?cs include!"parts/diagram.cs" ?>
  <?cs include!"parts/link.cs" ?>
  <?cs include!"parts/digital.cs" ?>
  <section class="card" aria-labelledby="telegrams-title">
    <div class="spread"><h2 id="telegrams-title">Last telegrams</h2><a href="words<?cs call:keep_device() ?>">Decode</a></div>
    <dl class="telegrams live">
      <dt>Sent</dt><dd><code data-text="now.telegrams.sent" data-calm><?cs var:now.telegrams.sent ?></code></dd>
      <dt>Received</dt><dd><code data-text="now.telegrams.received" data-calm><?cs var:now.telegrams.received ?></code></dd>
    </dl>
  </section>
</div>
<?cs call:script("panel") ?>
<?cs /if ?>
<?cs include!"parts/bottom.cs" ?>
