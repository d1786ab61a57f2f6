<?cs include!"parts/top.cs" ?>
<h1 class="unseen">Control panel</h1>
<?cs if:!device.id ?>
<div class="grid"><?cs include!"parts/digital.cs" ?></div>
<?cs else ?>
<?cs set:wired = station.stand.device == device.id ?>
<?cs each:command = device.commands ?><?cs set:takes[command] = 1 ?><?cs /each ?>
<?cs include!"parts/devices.cs" ?>
<div id="cautions" class="notices"><?cs each:caution = now.cautions ?><p class="notice warn"><?cs var:caution ?></p><?cs /each ?></div>

<div class="panel">
  <?cs include!"parts/status.cs" ?>
  <?cs if:device.driver == "si48" ?>
  <?cs include!"rigs/si48.cs" ?>
  <?cs else ?>
  <section class="card meters" aria-label="Meters">
    <?cs each:meter = meters ?><?cs include!"parts/meter.cs" ?><?cs /each ?>
    <?cs if:device.driver == "dc-motor" ?><?cs include!"rigs/pwm.cs" ?><?cs /if ?>
  </section>
  <?cs /if ?>
  <?cs if:takes.start ?>
  <section class="card operate" aria-label="Controls">
    <?cs include!"parts/controls.cs" ?>
    <?cs include!"parts/why.cs" ?>
  </section>
  <?cs /if ?>
</div>

<div class="grid">
  <?cs if:device.driver == "uss" ?><?cs include!"parts/diagram.cs" ?><?cs /if ?>
  <?cs if:device.driver == "dc-motor" ?><?cs include!"rigs/plc.cs" ?><?cs /if ?>
  <?cs include!"parts/link.cs" ?>
  <?cs if:device.driver == "uss" ?><?cs include!"parts/digital.cs" ?><?cs /if ?>
  <?cs include!"parts/telegrams.cs" ?>
</div>
<?cs call:script("panel") ?>
<?cs /if ?>
<?cs include!"parts/bottom.cs" ?>
