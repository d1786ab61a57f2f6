// Hold-to-run buttons. The station ends a jog by itself unless it keeps hearing that the button is
// still down, so whatever goes wrong here stops the motor.
import { request } from './api.js';
import { command } from './lease.js';
import { all, page } from './page.js';

const HOLD_EVERY_MS = 100;

/** @param {string} name */
function send(name) {
  return request('POST', `devices/${page.device}/commands`, { command: name }, 1000);
}

/** @param {HTMLElement} controls */
export function driveJog(controls) {
  /** @type {HTMLElement | null} */
  let held = null;
  let presses = 0;
  let timer = 0;

  function release() {
    if (held) {
      held.ariaPressed = null;
      held = null;
      clearInterval(timer);
      send('jog_end').catch(() => {});
    }
  }

  /** @param {HTMLElement} button */
  async function press(button) {
    if (held) {
      return;
    }

    const thisPress = ++presses;

    held = button;
    button.ariaPressed = 'true';

    const started = await command('jog', button.dataset.jog);

    if (thisPress !== presses) {
      return;
    }
    if (started && held) {
      timer = setInterval(() => send('jog_hold').catch(release), HOLD_EVERY_MS);
    } else if (held) {
      release();
    } else {
      send('jog_end').catch(() => {});
    }
  }

  for (const button of all('[data-jog]', controls)) {
    button.addEventListener('pointerdown', (event) => event.button === 0 && press(button));
    button.addEventListener(
      'pointermove',
      (event) => event.buttons === 0 && event.isPrimary && release(),
    );
    button.addEventListener('keydown', (event) => {
      if ((event.key === ' ' || event.key === 'Enter') && !event.repeat) {
        press(button);
      }
    });
    button.addEventListener('contextmenu', (event) => event.preventDefault());
    button.addEventListener('pointerleave', release);
    button.addEventListener('blur', release);
  }
  for (const type of ['pointerup', 'pointercancel', 'keyup', 'blur', 'visibilitychange']) {
    addEventListener(type, release);
  }
}
