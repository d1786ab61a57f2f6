<?cs if:subcount(station.devices) > 1 ?>
<nav class="chooser" aria-label="Devices">
  <?cs each:other = station.devices ?>
  <a href="?device=<?cs var:other.id ?>"<?cs if:other.id == device.id ?> aria-current="true"<?cs /if ?>><?cs var:other.id ?></a>
  <?cs /each ?>
</nav>
<?cs /if ?>
