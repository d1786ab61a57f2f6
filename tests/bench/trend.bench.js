// Trends over a history that has a row for every second, through Apache.
import { join } from 'node:path';
import assert from '../support/assert.js';
import { now, run } from '../support/basics.js';
import { withSections } from '../support/supervision.js';
import { onStation, percentile } from './tools.js';

const DAY_S = 86400;
const WIDTHS = [1, 60, 300, 1800, 7200, 21600, DAY_S];
const END = Math.floor(Date.now() / 1000 / DAY_S) * DAY_S - DAY_S;

/** Writes the rows that the station would have written, but not in real time. */
async function fill(station, firstDay, lastDay) {
  const [from, to] = [END - firstDay * DAY_S, END - lastDay * DAY_S];
  const rollUps = WIDTHS.slice(1).map(
    (width, i) => `INSERT INTO history SELECT ${width}, value, series, sum(seconds), sum(total),
      min(low), max(high) FROM generate_series(${from}, ${to - 1}, ${width}) CROSS JOIN history
      WHERE width = ${WIDTHS[i]} AND time >= value AND time < value + ${width} GROUP BY value;`,
  );
  const { output } = await run('sqlite3', [join(station.state, 'history.db')], {
    input: `PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
      INSERT OR IGNORE INTO series (name) VALUES ('drive.current');
      INSERT INTO history SELECT 1, value, id, 1, value % 997, value % 997, value % 997
        FROM series CROSS JOIN generate_series(${from}, ${to - 1}) WHERE name = 'drive.current';
      ${rollUps.join('\n')}
      SELECT count(*) FROM history WHERE width = 1 AND time < ${END};`,
  });

  assert.equal(output, `off\n${firstDay * DAY_S}\n`);
}

async function timeTrend(station, days) {
  const path = `trend?values=drive.current&from=${END - days * DAY_S}&to=${END}`;
  const times = [];

  for (let i = 0; i < 31; i++) {
    const start = now();
    const [{ mean }] = (await station.admin.get(path)).series;

    times.push((now() - start) * 1000);
    assert.ok(mean.length >= 1000 && !mean.includes(null));
  }
  return { median: percentile(times, 0.5), worst: Math.max(...times) };
}

export async function measure(report) {
  const sections = `[history]\nkeep_seconds = 400d\nmax_size = 10000
    \n[access]\nreads_per_second = 1000`;

  await onStation(withSections(sections), async (station) => {
    await station.restart('backend', 'SIGTERM', () => fill(station, 30, 0));

    const month = await timeTrend(station, 30);

    report('A trend over 30 days of one-second values, median', month.median, 'ms');
    report('... the slowest of 31, the first included', month.worst, 'ms', { atMost: 100 });
    await station.restart('backend', 'SIGTERM', () => fill(station, 300, 30));

    const year = await timeTrend(station, 300);

    report('A trend over 300 days of one-second values, median', year.median, 'ms');
    report('... against 30 days', year.median / month.median, 'times', { atMost: 2 });
  });
}
