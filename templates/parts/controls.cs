<fieldset id="controls" class="controls" aria-describedby="why" disabled data-reference="<?cs var:device.reference ?>" data-max="<?cs var:device.max_setpoint ?>">
  <legend class="unseen">Run the motor</legend>
  <div class="row">
    <button id="start" class="start" data-command="start">START</button>
    <button id="stop" class="stop">STOP</button>
  </div>
  <div class="row" role="group" aria-label="Direction">
    <button data-command="direction" data-value="left" aria-pressed="<?cs if:now.demand.direction == "left" ?>true<?cs else ?>false<?cs /if ?>">↺ Left</button>
    <button data-command="reverse">Reverse</button>
    <button data-command="direction" data-value="right" aria-pressed="<?cs if:now.demand.direction == "right" ?>true<?cs else ?>false<?cs /if ?>">Right ↻</button>
  </div>
  <form id="setpoint-form" class="setpoint">
    <label for="setpoint">Setpoint</label>
    <input id="setpoint" inputmode="decimal" autocomplete="off" size="5" value="<?cs var:now.demand.setpoint ?>">
    <span>Hz</span>
    <button>Set</button>
  </form>
  <div class="row" role="group" aria-label="Change the setpoint">
    <button data-step="-10" aria-label="10 Hz less">−10</button>
    <button data-step="-1" aria-label="1 Hz less">−1</button>
    <button data-step="1" aria-label="1 Hz more">+1</button>
    <button data-step="10" aria-label="10 Hz more">+10</button>
  </div>
  <div class="sliders">
    <input id="slider-hz" type="range" aria-label="Setpoint in hertz" min="0" max="<?cs var:device.max_setpoint ?>" step="1" value="<?cs var:now.demand.setpoint ?>">
    <span id="shown-hz"><?cs var:now.demand.setpoint ?> Hz</span>
    <input id="slider-percent" type="range" aria-label="Setpoint in per cent" min="0" max="200" step="1" value="0">
    <span id="shown-percent">%</span>
  </div>
  <div class="row">
    <button data-jog="left" title="Turns slowly while held">Jog left</button>
    <button data-jog="right" title="Turns slowly while held">Jog right</button>
    <button id="acknowledge" data-command="acknowledge">Reset fault</button>
  </div>
</fieldset>
