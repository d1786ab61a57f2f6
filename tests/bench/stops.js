import { chance, now, sleep } from '../support/basics.js';
import { asksForMotion } from '../support/simulator.js';

/** Starts and stops `count` times. Gives the ms from each stop's request to its telegram. */
export async function timeStops({ admin, sim }, count) {
  const pick = chance(1);
  const delays = [];

  while (delays.length < count) {
    await admin.must('start');
    await sim.next('a start', asksForMotion);
    await sleep(pick(37));

    const asked = now();

    await admin.must('stop');

    const { time } = await sim.next('a stop', (telegram) => !asksForMotion(telegram), asked);

    delays.push(1000 * (time - asked));
  }
  return delays;
}
