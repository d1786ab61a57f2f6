// The setpoint's field, steps and sliders. They follow the station, except while they are in use.
import { command } from './lease.js';
import { onState } from './live.js';
import { all, one, page, setText } from './page.js';

/** How long a state may still show the setpoint from before a change. */
const SETTLE_MS = 300;

/** @param {HTMLElement} controls */
export function driveSetpoint(controls) {
  const maxHz = Number(controls.dataset.max);
  const hzPerPercent = Number(controls.dataset.reference) / 100;
  const [field, hzSlider, percentSlider] = /** @type {HTMLInputElement[]} */ (
    ['#setpoint', '#slider-hz', '#slider-percent'].map((selector) => one(selector))
  );
  let shownHz = NaN;
  let editing = false;
  let busyUntil = 0;

  /** @type {number | string | null} The newest wish, while an older one is on its way. */
  let waiting = null;

  /** @param {number} hz */
  function show(hz) {
    shownHz = Number(hz.toFixed(2));
    field.value = String(shownHz);
    hzSlider.value = String(hz);
    percentSlider.value = String(hz / hzPerPercent);
    setText(one('#shown-hz'), `${hz.toFixed(1)} Hz`);
    setText(one('#shown-percent'), `${Math.round(hz / hzPerPercent)} %`);
  }

  /**
   * One at a time, so that they cannot overtake each other.
   * @param {number | string} hz
   */
  async function send(hz) {
    editing = false;
    waiting = hz;
    if (busyUntil === Infinity) {
      return;
    }
    busyUntil = Infinity;
    while (waiting !== null) {
      const next = waiting;

      waiting = null;
      await command('setpoint', next);
    }
    busyUntil = performance.now() + SETTLE_MS;
  }

  percentSlider.max = String(Math.floor(maxHz / hzPerPercent));
  for (const slider of [hzSlider, percentSlider]) {
    slider.addEventListener('input', () => {
      editing = true;
      show(slider.valueAsNumber * (slider === hzSlider ? 1 : hzPerPercent));
    });
    slider.addEventListener('change', () => send(shownHz));
    slider.addEventListener('blur', () => (editing = false));
  }
  for (const button of all('[data-step]', controls)) {
    button.addEventListener('click', () => {
      show(Math.min(Math.max(shownHz + Number(button.dataset.step), 0), maxHz));
      send(shownHz);
    });
  }
  field.addEventListener('input', () => (editing = true));
  one('#setpoint-form').addEventListener('submit', (event) => {
    event.preventDefault();
    // As typed: the station reads decimal commas, and words the refusals.
    send(field.value);
    shownHz = NaN;
  });
  field.addEventListener('keydown', (event) => {
    if (event.key === 'Escape') {
      editing = false;
      show(shownHz);
    }
  });

  onState(({ devices }) => {
    const { setpoint } = devices[page.device].demand;

    if (!editing && performance.now() >= busyUntil && Number(setpoint.toFixed(2)) !== shownHz) {
      show(setpoint);
    }
  });
}
