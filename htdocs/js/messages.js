// Shows the newest message for this user on every page, until it is dismissed.
import { request } from './api.js';
import { onState } from './live.js';
import { one, page, setText } from './page.js';

const DISMISSED = 'drivelab-dismissed-message';

export function showMessages() {
  const banner = one('#message');
  let known = 0;
  let shownAt = 0;

  async function fetchNewest() {
    const { messages } = await request('GET', 'messages');
    const dismissedAt = Number(localStorage.getItem(DISMISSED));
    const unread = messages.filter(
      (/** @type {{ sender_login: number, time: number }} */ message) =>
        message.sender_login !== page.login && message.time > dismissedAt,
    );

    banner.hidden = unread.length === 0;
    if (unread.length > 0) {
      const more = unread.length > 1 ? ` (and ${unread.length - 1} earlier)` : '';

      shownAt = unread[0].time;
      setText(one('span', banner), `${unread[0].sender}: ${unread[0].text}${more}`);
    }
  }

  one('button', banner).addEventListener('click', () => {
    localStorage.setItem(DISMISSED, String(shownAt));
    banner.hidden = true;
  });
  onState(({ station }) => {
    if (station.last_message !== known) {
      known = station.last_message;
      fetchNewest().catch(() => setTimeout(() => (known = 0), 3000));
    }
  });
}
