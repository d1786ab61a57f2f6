// Imports a file as a snapshot. It goes through the API, since it may be too large for a form.
import { one, page, showText } from './page.js';

/** @type {HTMLFormElement} */
const form = one('#import');

/** @param {File} file */
async function upload(file) {
  const query = new URLSearchParams({ encoding: String(new FormData(form).get('encoding')) });
  const address = `${page.base}api/v1/devices/${page.device}/snapshot-files?${query}`;
  const response = await fetch(address, { method: 'POST', body: file });

  if (response.ok) {
    location.assign(`${location.pathname}?device=${page.device}`);
  } else {
    showText(one('#import-problem'), (await response.json()).detail);
  }
}

form.addEventListener('submit', (event) => {
  const file = /** @type {HTMLInputElement} */ (one('[type="file"]', form)).files?.[0];

  event.preventDefault();
  if (file) {
    upload(file).catch(() => showText(one('#import-problem'), 'The file could not be sent.'));
  }
});
