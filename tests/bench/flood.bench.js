// More viewers than there are streams, some of them deaf, and a flood of logins.
import { now, sleep } from '../support/basics.js';
import { User } from '../support/station.js';
import { withCrowd } from './crowd.js';
import { timeStops } from './stops.js';
import { onStation, percentile } from './tools.js';

const VIEWERS = 2000;
const DEAF = 100;
const GUESSERS = 100;

/** Wrong passwords from ever new addresses. The function returned ends it, and gives the count. */
function floodLogins(station) {
  let count = 0;
  let going = true;
  const guessers = Array.from({ length: GUESSERS }, async () => {
    while (going) {
      const from = `127.2.${(++count >> 7) & 255}.${1 + (count & 127)}`;

      await new User(station, { from }).call('POST', 'login', {
        user: `user${count}`,
        password: 'wrong',
      });
      await sleep(250);
    }
  });

  return async () => {
    going = false;
    await Promise.all(guessers);
    return count;
  };
}

export function measure(report) {
  return onStation({}, async (station) => {
    await station.admin.runAt(40);
    await withCrowd({ url: station.url, count: VIEWERS, deaf: DEAF }, async (crowd) => {
      const [before, start] = [await crowd(), now()];
      const endFlood = floodLogins(station);

      // Each start needs the lease, which is only renewed, never taken anew.
      const delays = await timeStops(station, 150);
      const [after, duration] = [await crowd(), now() - start];
      const pollRate = (after.polls - before.polls) / duration / after.refused;

      report('wrong logins', (await endFlood()) / duration, '/s');
      report('viewers with a stream', after.granted, '');
      report('viewers sent to poll', after.refused, '', { atLeast: VIEWERS - 600 });
      report('answered polls of each', pollRate, '/s', { atLeast: 0.5 });
      report('failed polls', after.failedPolls, '', { atMost: 0 });
      report('starts and stops under one lease', delays.length, '');
      report('STOP from the client to the wire, median', percentile(delays, 0.5), 'ms');
      report('... slowest', Math.max(...delays), 'ms');
    });
  });
}
