// The controls of templates/parts/controls.cs.
import { driveJog } from './jog.js';
import { command, mayControl, obstacleIn, stop } from './lease.js';
import { onState } from './live.js';
import { all, one, page, setText } from './page.js';
import { driveSetpoint } from './setpoint.js';

/**
 * @param {HTMLElement} button
 * @param {string} reason why it cannot be used, or ''
 */
function disableFor(button, reason) {
  button.dataset.hint ??= button.title;
  button.toggleAttribute('disabled', reason !== '');
  if (button.title !== (reason || button.dataset.hint)) {
    button.title = reason || button.dataset.hint;
  }
}

/**
 * @param {HTMLElement} control
 * @param {DeviceState} device
 */
function ownObstacle(control, device) {
  const moves = control.id === 'start' || control.hasAttribute('data-jog');

  if (control.id === 'acknowledge' && !device.flags.fault) {
    return 'There is no fault.';
  }
  if (moves && device.flags.fault) {
    return 'Reset the fault first.';
  }
  return control.hasAttribute('data-jog') && device.demand.on ? 'Stop the motor first.' : '';
}

export function driveControls() {
  const controls = one('#controls');

  driveSetpoint(controls);
  onState(({ devices }) => {
    for (const button of all('[data-command="direction"]', controls)) {
      button.ariaPressed = String(button.dataset.value === devices[page.device].demand.direction);
    }
  });
  if (!mayControl) {
    return;
  }

  driveJog(controls);
  one('#stop').addEventListener('click', stop);
  for (const button of all('[data-command]', controls)) {
    button.addEventListener('click', () =>
      command(button.dataset.command ?? '', button.dataset.value),
    );
  }
  onState((state) => {
    const device = state.devices[page.device];
    const obstacle = obstacleIn(state);

    controls.removeAttribute('disabled');
    for (const control of all('button:not(#stop), input', controls)) {
      disableFor(control, obstacle || ownObstacle(control, device));
    }
    setText(one('#why'), obstacle || ownObstacle(one('#start'), device));
  });
}
