// From a contact at one station to a lamp at another, each behind its own Apache.
import { startGasPlant, timeRedLamp } from '../support/supervision.js';
import { percentile } from './tools.js';

export async function measure(report) {
  const stations = [];
  const delays = [];

  try {
    const site = await startGasPlant(stations, 10);

    for (let i = 0; i < 200; i++) {
      delays.push(await timeRedLamp(site, `input 4 ${i % 2 ? 'off' : 'on'}`, i % 2 === 0));
    }
  } finally {
    await Promise.all(stations.map((station) => station.stop()));
  }
  report('A failure at the plant to the red lamp, median', percentile(delays, 0.5), 'ms');
  report('... the slowest of 200 changes', Math.max(...delays), 'ms', { atMost: 100 });
}
