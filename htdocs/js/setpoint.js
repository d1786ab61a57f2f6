// The setpoint's field, steps and sliders. They follow the station, except while they are in use.
import { command } from './lease.js';
import { onState } from './live.js';
import { all, one, page, setText } from './page.js';

/** How long a state may still show the setpoint from before a change. */
const SETTLE_MS = 300;

/** @param {HTMLElement} controls */
export function driveSetpoint(controls) {
  const { unit, decimals } = controls.dataset;
  const max = Number(controls.dataset.max);
  const onePercent = Number(controls.dataset.reference) / 100;
  const [field, unitSlider, percentSlider] = /** @type {HTMLInputElement[]} */ (
    ['#setpoint', '#slider-hz', '#slider-percent'].map((selector) => one(selector))
  );
  let shown = NaN;
  let editing = false;
  let busyUntil = 0;

  /** @type {number | string | null} The newest wish, while an older one is on its way. */
  let waiting = null;

  /** @param {number} value */
  function show(value) {
    shown = Number(value.toFixed(2));
    field.value = String(shown);
    unitSlider.value = String(value);
    percentSlider.value = String(value / onePercent);
    setText(one('#shown-hz'), `${value.toFixed(Number(decimals))} ${unit}`);
    setText(one('#shown-percent'), `${Math.round(value / onePercent)} %`);
  }

  /**
   * One at a time, so that they cannot overtake each other.
   * @param {number | string} value
   */
  async function send(value) {
    editing = false;
    waiting = value;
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

  percentSlider.max = String(Math.floor(max / onePercent));
  for (const slider of [unitSlider, percentSlider]) {
    slider.addEventListener('input', () => {
      editing = true;
      show(slider.valueAsNumber * (slider === unitSlider ? 1 : onePercent));
    });
    slider.addEventListener('change', () => send(shown));
    slider.addEventListener('blur', () => (editing = false));
  }
  for (const button of all('[data-step]', controls)) {
    button.addEventListener('click', () => {
      show(Math.min(Math.max(shown + Number(button.dataset.step), 0), max));
      send(shown);
    });
  }
  field.addEventListener('input', () => (editing = true));
  one('#setpoint-form').addEventListener('submit', (event) => {
    event.preventDefault();
    // As typed: the station reads decimal commas, and words the refusals.
    send(field.value);
    shown = NaN;
  });
  field.addEventListener('keydown', (event) => {
    if (event.key === 'Escape') {
      editing = false;
      show(shown);
    }
  });

  onState(({ devices }) => {
    const { setpoint } = devices[page.device].demand;

    if (!editing && performance.now() >= busyUntil && Number(setpoint.toFixed(2)) !== shown) {
      show(setpoint);
    }
  });
}
