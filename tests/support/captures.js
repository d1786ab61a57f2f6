// Taking captures through the API.
import { columns, until } from './basics.js';

export const MAINS = { channels: ['u_mains'], rate: 10000, samples: 1000 };

export const take = (user, more) => user.do('POST', 'captures', { ...MAINS, ...more });

/** Asks without waiting, and returns the id. */
export const order = async (user, more) => (await take(user, { ...more, wait: false })).id;

/** Waits for a capture to be in a state, and returns its description. */
export function reaches(user, id, state, test = () => true) {
  return until(`the capture to be ${state}`, async () => {
    const capture = await user.get(`captures/${id}`);

    return capture.state === state && test(capture) && capture;
  });
}

export const samplesOf = async (user, id, query = '') =>
  columns(await user.get(`captures/${id}.csv${query}`));
