// Each Modbus family at 9600 baud: how full the wire is, how fresh the status, and how soon a stop.
import { once } from 'node:events';
import { connect } from 'node:net';
import { setFlagsFromString } from 'node:v8';
import assert from '../support/assert.js';
import { chance, now, sleep, until } from '../support/basics.js';
import { driveSections } from '../support/drives.js';
import { MODBUS_FAMILIES, commission } from '../support/modbus.js';
import { asksForMotion } from '../support/simulator.js';
import { onStation, percentile } from './tools.js';

const CHARACTER_S = 11 / 9600;
const PAUSE_S = 3.5 * CHARACTER_S;
/** The simulated drives answer after 3.5 characters of 10 bits. */
const REPLY_DELAY_S = 35 / 9600;
const DURATION_MS = 10000;
const STOPS = 20;
const STILL_MS = 100;

/** The addresses of the reads that bring the status and the frequency, as on the wire. */
const STATUS_READS = {
  'v20-modbus': ['00 6D'],
  'g120-modbus': ['00 6D', '01 54'],
  altivar: ['0C 81'],
  delta: ['21 00'],
  'abb-acs': ['00 03', '00 64'],
  'danfoss-fc': ['C4 17', 'C4 21'],
};

/** From the first byte of the request to the last of the reply. */
const transactionS = ({ request, reply }) =>
  ((request.length + 1 + reply.length + 1) / 3) * CHARACTER_S + REPLY_DELAY_S;

async function watchRunning({ admin, sim }, type) {
  await admin.runAt(25);

  const first = await sim.order('status');

  await sleep(DURATION_MS);

  const exchanges = sim.since(first.time);
  const durationS = exchanges.pop().time - exchanges[0].time;
  const busyS = exchanges.reduce((sum, each) => sum + transactionS(each) + PAUSE_S, 0);
  const readsOf = (address) =>
    exchanges.filter(({ request }) => request.startsWith(`01 03 ${address}`)).length;

  return {
    percent: (100 * busyS) / durationS,
    rate: Math.min(...STATUS_READS[type].map(readsOf)) / durationS,
    shortPauses: (await sim.order('status')).short_pauses - first.short_pauses,
  };
}

/**
 * Asks for a stop, and gives the times of the request and of its answer. A pseudo-terminal passes
 * bytes on through a kernel thread of ordinary priority, which this process would hold up for
 * milliseconds. So it uses a bare socket, and then stands still, as if it were on another computer.
 */
async function stopQuietly({ url, admin }, afterMs) {
  const body = JSON.stringify({ command: 'stop' });
  const request = [
    'POST /api/v1/devices/drive/commands HTTP/1.1',
    'Host: 127.0.0.1',
    `Authorization: Bearer ${admin.options.token}`,
    'Content-Type: application/json',
    `Content-Length: ${body.length}`,
    '',
    body,
  ].join('\r\n');
  const socket = connect(new URL(url).port, '127.0.0.1');

  await once(socket, 'connect');
  await sleep(afterMs);

  const asked = now();

  socket.write(request);

  const [reply] = await once(socket, 'data');
  const answered = now();

  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, STILL_MS);
  socket.destroy();
  assert.match(String(reply), /^HTTP\/1.1 2/);
  return { asked, answered };
}

/**
 * The ms from the end of the transaction under way to the stop's first byte, for each. The station
 * has a stop for certain only once it has answered the request, so a transaction that began before
 * that answer counts as under way.
 */
async function timeStops(station) {
  const { admin, sim } = station;
  const pick = chance(1);
  const delays = [];

  /* V8's optimiser has threads of its own, which would not stand still. */
  setFlagsFromString('--no-turbofan');
  while (delays.length < STOPS) {
    await admin.must('start');
    await admin.until('motion', ({ values }) => values.frequency.value > 0);
    await sim.next('a start', asksForMotion);

    const { asked, answered } = await stopQuietly(station, pick(100));
    const stop = await sim.next('the stop', (exchange) => !asksForMotion(exchange), asked);
    const next = sim.telegrams.find(({ time }) => time >= Math.min(answered, stop.time));

    delays.push(1000 * (stop.time - next.quiet_from));
    await admin.until('rest', ({ state }) => state === 'ready');
  }
  setFlagsFromString('--turbofan');
  return delays;
}

function stationWith(type, hasServer) {
  return {
    sim: ['--bus', `drive=${type}@9600`, ...(hasServer ? ['--tcp', '0'] : [])],
    async config(_, sim) {
      const text = driveSections(sim, 'drive', type);
      const address = () => /^tcp:.*(?=\n)/.exec(sim.child.printed)?.[0];

      await commission(sim, 'drive', type);
      return hasServer
        ? text.replace(/^port = .*/m, `port = ${await until('the server', address)}`)
        : text;
    },
  };
}

async function measureLink(report, station, type, name) {
  const { percent, rate, shortPauses } = await watchRunning(station, type);
  const delays = await timeStops(station);

  report(`${name}: of the wire's limit`, percent, '%', { atLeast: 95 });
  report('... status and frequency', rate, '/s', { atLeast: 10 });
  report('... pauses shorter than 3.5 characters', shortPauses, '', { atMost: 0 });
  for (const [which, share] of [
    ['median', 0.5],
    ['worst', 1],
  ]) {
    report(`... ${which} stop, after the transaction under way`, percentile(delays, share), 'ms', {
      atMost: 5,
    });
  }
}

/** A serial server on loopback needs no kernel thread, and so times the station more exactly. */
export async function measure(report) {
  for (const [link, hasServer] of [
    ['serial server', true],
    ['terminal', false],
  ]) {
    for (const type of Object.keys(MODBUS_FAMILIES)) {
      await onStation(stationWith(type, hasServer), (station) =>
        measureLink(report, station, type, `${type}, ${link}`),
      );
    }
  }
}
