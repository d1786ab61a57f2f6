// Forms whose fields follow the station, and that send commands.
import { all } from '../page.js';

/** How long a state may still show the value from before a change. */
const SETTLE_MS = 400;

/**
 * Calls `send` on submit. Returns a function that shows a value in a field of the form, unless the
 * user has typed into that. What was typed stays until it is accepted, or Escape is pressed.
 * @param {HTMLElement} form
 * @param {(edited: HTMLInputElement[]) => Promise<boolean>} send
 */
export function followingForm(form, send) {
  /** @type {Set<HTMLInputElement>} */
  const edited = new Set();
  let busyUntil = 0;

  form.addEventListener('input', ({ target }) => {
    edited.add(/** @type {HTMLInputElement} */ (target));
  });
  form.addEventListener('keydown', ({ key }) => key === 'Escape' && edited.clear());
  form.addEventListener('submit', async (event) => {
    const fields = [...edited];

    event.preventDefault();
    if (await send(fields)) {
      fields.forEach((field) => edited.delete(field));
      busyUntil = performance.now() + SETTLE_MS;
    }
  });
  return (/** @type {HTMLInputElement} */ field, /** @type {unknown} */ value) => {
    const text = String(value ?? '');

    if (!edited.has(field) && performance.now() >= busyUntil && field.value !== text) {
      field.value = text;
    }
  };
}

/**
 * @param {HTMLElement} form
 * @param {string} reason why it cannot be used, or ''
 */
export function disableForm(form, reason) {
  for (const control of all('button, input, select', form)) {
    control.toggleAttribute('disabled', reason !== '');
  }
  if (form.title !== reason) {
    form.title = reason;
  }
}
