// The server writes times in UTC. Here they move to the viewer's zone.
import { all, one, setText } from './page.js';

/**
 * "2026-12-20T14:05:09", on the viewer's clock.
 * @param {number} seconds
 */
function localIso(seconds) {
  const moment = new Date(seconds * 1000);

  return new Date(moment.getTime() - moment.getTimezoneOffset() * 60000).toISOString().slice(0, 19);
}

/** @param {number} seconds */
export function formatTime(seconds) {
  return localIso(seconds).replace('T', ' ');
}

/** @param {ParentNode} within */
export function localiseTimes(within) {
  for (const element of all('time[data-time]', within)) {
    setText(element, formatTime(Number(element.dataset.time)));
    element.title = Intl.DateTimeFormat().resolvedOptions().timeZone;
  }
}

/** Each date field, with the hidden field of Unix seconds that its data-seconds names. */
function timeFields() {
  return /** @type {HTMLInputElement[]} */ (all('[data-seconds]')).map((field) => {
    /** @type {HTMLInputElement} */
    const seconds = one(`[name="${field.dataset.seconds}"]`, field.form ?? document);

    return { field, seconds };
  });
}

/** Makes the date fields show what their hidden fields hold. */
export function showTimeFields() {
  for (const { field, seconds } of timeFields()) {
    field.value = Number(seconds.value) ? localIso(Number(seconds.value)).slice(0, 16) : '';
  }
}

export function bindTimeFields() {
  showTimeFields();
  for (const { field, seconds } of timeFields()) {
    field.addEventListener('change', () => {
      seconds.value = field.value ? String(new Date(field.value).getTime() / 1000) : '';
    });
  }
}
