import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { before, test } from 'node:test';
import assert, { near, refused } from '../../support/assert.js';
import { columns, run, top, until } from '../../support/basics.js';
import { experiment } from '../../support/devices.js';
import { OWN_PASSWORD, User, withStation } from '../../support/station.js';

const block = (head, body) => `\`\`\`${head}\n${body}\n\`\`\`\n`;
const QUIZ = [
  '# Quiz\n',
  block('values', 'n = 1000 to 9999'),
  block('number half', 'figure = n / 2\nunit = V\ntolerance = 0.1\npoints = 2\n\nHalve {n} V.'),
  block('text why', 'points = 3\n\nWhy?'),
].join('\n');
const LAB = [
  '# Lab\n',
  block('values', 'f = 20 to 30 step 0.5'),
  block('experiment sweep', 'kind = load\nlevel = f\nsteps = 2\ndwell = 0.2\n\nRun at {f} Hz.'),
  block('capture input', 'setup = harmonics\nfrequency = f\nload = 50\n\nCapture.'),
  block('number speed', 'figure = last(sweep.speed)\nunit = rpm\ntolerance = 1\n\nSpeed?'),
  block('number fifth', 'figure = input.mains_current.h5\nunit = %\ntolerance = 0.01\n\nFifth?'),
  block('number factor', 'figure = input.mains.power_factor\ntolerance = 0.0001\n\nFactor?'),
].join('\n');
const HARMONICS = { channels: ['u_mains', 'i_input'], rate: 20000, duration: 0.21 };

const nodeOf = (work, name) => work.body.find((node) => node.name === name);
const config = (text) => `${text}\n[access]\nchanges_per_second = 1000\nreads_per_second = 1000\n`;

withStation('courses', { config }, (station) => {
  let teacher, ala, bob, course;

  const sql = async (query) =>
    (await run('sqlite3', [join(station.state, 'drivelab.db'), query])).output.trim();
  const answer = (user, sheet, question, text) =>
    user.do('PUT', `${sheet}/answers/${question}`, { text });
  const handIn = (user, sheet) => user.do('POST', `${sheet}/hand-in`, { incomplete: true });

  /** Returns the new worksheet's path. */
  async function add(source, terms = {}) {
    return `worksheets/${(await teacher.do('POST', `${course}/worksheets`, { source, ...terms })).id}`;
  }

  async function cellOf(account, sheet) {
    const { worksheets, students } = await teacher.get(`${course}/overview`);
    const column = worksheets.findIndex(({ id }) => `worksheets/${id}` === sheet);

    return students.find((student) => student.account === account).works[column];
  }

  async function student(name, fullName) {
    const account = { name, full_name: fullName, role: 'guest', password: OWN_PASSWORD };

    await station.admin.do('POST', 'accounts', account);
    return station.login(name);
  }

  before(async () => {
    teacher = await station.account('teacher', 'operator');
    ala = await student('ala', 'Ala Żak');
    bob = await student('bob', '=Bob; "the" Builder');
  });

  test('a station shows no course until an operator makes one', async () => {
    assert.equal((await ala.get('state')).courses, undefined);
    assert.deepEqual(await ala.get('courses'), { courses: [] });
    course = `courses/${(await teacher.do('POST', 'courses', { title: 'Drives' })).id}`;
    assert.equal((await ala.get('state')).courses, true);
  });

  test('a class list or names enrol personal accounts, and never the shared one', async () => {
    const body = 'Name;Login\r\nAla Żak;ala\r\nSomeone Else;bob\r\nNew Comer;new\r\n';
    const list = await teacher.do('POST', `${course}/class-list`, undefined, { body });
    const enrol = (accounts) => teacher.call('POST', `${course}/members`, { accounts });

    assert.equal(list.enrolled, 1);
    assert.match(list.rows[1].problem, /another name/);
    assert.match(list.rows[2].problem, /no account yet/);
    refused(await enrol('bob, guest'), 400, /shared/);
    refused(await enrol(['bob', 'nobody']), 400, /no account "nobody"/);
    refused(await bob.call('GET', course), 404);
    assert.equal((await enrol('Bob, teacher')).status, 200);
    assert.deepEqual(
      (await teacher.get(course)).members.map(({ account, role }) => `${account} ${role}`),
      ['teacher teacher', 'ala student', 'bob student'],
    );
  });

  test('a worksheet comes back from its file as Windows saves it, in each language', async () => {
    const polish = `${block('language pl', '')}# Żółw\n${block('number half', 'Połowa {n}?')}`;
    const source = `${QUIZ}${polish}${block('text why', 'Czemu?')}`;
    const body = Buffer.from(`\ufeff${source.replaceAll('\n', '\r\n')}`, 'utf16le');
    const { id } = await teacher.do('POST', `${course}/worksheet-files`, undefined, { body });
    const headers = { 'accept-language': 'pl' };
    const work = await ala.do('GET', `worksheets/${id}/work?language=pl`, undefined, { headers });
    const broken = await teacher.call('POST', 'worksheet-previews', { source: `${QUIZ}<b>x</b>` });

    assert.equal(await teacher.get(`worksheets/${id}.md`), source);
    assert.equal(work.title, 'Żółw');
    assert.equal(nodeOf(work, 'half').children[0].children[0].text, `Połowa ${work.values.n}?`);
    assert.deepEqual((await ala.get(`worksheets/${id}/work`)).values, work.values);
    refused(broken, 400, /^Line 21: .*HTML/);
    assert.equal(broken.json.line, 21);
  });

  test('every shipped worksheet is listed, and can be added', async () => {
    const { worksheets } = await teacher.get('shipped-worksheets');

    assert.deepEqual(
      worksheets.map(({ name }) => `${name}.md`),
      readdirSync(join(top, 'etc/worksheets')).sort(),
    );
    await teacher.do('POST', `${course}/worksheets`, { shipped: worksheets[0].name });
    refused(await teacher.call('POST', `${course}/worksheets`, { shipped: '../../README' }), 404);
  });

  test('the right figure shows only after handing in and the deadline', async () => {
    const sheet = await add(QUIZ, { deadline: 9e9 });
    const half = (await ala.get(`${sheet}/work`)).values.n / 2;
    const secrets = /"mark"|expected|figure|n \/ 2|Exactly|"points":\d/;
    const seen = async () =>
      JSON.stringify([await ala.get(`${sheet}/work`), await ala.get('courses')]);

    assert.match((await answer(ala, sheet, 'half', '12')).problem, /unit/);
    assert.deepEqual((await ala.call('POST', `${sheet}/hand-in`, {})).json.missing, [
      'half',
      'why',
    ]);
    assert.deepEqual(await answer(ala, sheet, 'half', '1 V'), { problem: null });
    await answer(ala, sheet, 'half', `${half} V`.replace('.', ','));
    await answer(ala, sheet, 'why', 'Because\n<b>so</b>');
    assert.doesNotMatch(await seen(), secrets);
    await ala.do('POST', `${sheet}/hand-in`, {});
    refused(await ala.call('PUT', `${sheet}/answers/why`, { text: 'No' }), 409, /handed in/);
    await teacher.do('PUT', `${sheet}/marks/why`, { student: 'ala', comment: 'Exactly' });
    assert.doesNotMatch(await seen(), secrets);

    await teacher.do('PATCH', sheet, { deadline: 1 });

    const work = await ala.get(`${sheet}/work`);

    assert.deepEqual([work.points, work.unmarked, work.late], [2, 1, true]);
    near(nodeOf(work, 'half').mark.expected, half, 0.5);
    assert.equal(nodeOf(work, 'why').answer, 'Because\n<b>so</b>');
    assert.equal(nodeOf(work, 'why').comment, 'Exactly');
  });

  test('a teacher marks, overrules, corrects the worksheet and gives work back', async () => {
    const sheet = await add(QUIZ);
    const { n } = (await bob.get(`${sheet}/work`)).values;
    const mark = (question, points) =>
      teacher.call('PUT', `${sheet}/marks/${question}`, { student: 'bob', points });

    await answer(bob, sheet, 'half', `${n / 2 + 1} V`);
    await answer(bob, sheet, 'why', 'So.');
    refused(await mark('why', 1), 409, /not been handed in/);
    await handIn(bob, sheet);
    refused(await mark('why', 4), 400, /up to 3/);
    assert.deepEqual((await mark('why', 2.5)).json, { points: 2.5, unmarked: 0 });
    assert.equal((await mark('half', 1)).json.points, 3.5);
    assert.equal((await mark('half')).json.points, 2.5);

    refused(await teacher.call('PATCH', sheet, { source: QUIZ.replace('9999', '2000') }), 409);
    await teacher.do('PATCH', sheet, { source: QUIZ.replace('= 0.1', '= 2') });
    assert.equal((await cellOf('bob', sheet)).points, 4.5);
    assert.match(
      await teacher.get(`${course}/marks.csv?separator=semicolon`),
      /\r\nbob;"'=Bob; ""the"" Builder";.*;4,5;handed_in;4,5\r\n/,
    );

    await teacher.do('PATCH', sheet, { deadline: 1, accepts_late: false });
    refused(await ala.call('POST', `${sheet}/hand-in`, { incomplete: true }), 409, /deadline/);
    await teacher.do('POST', `${sheet}/return`, { student: 'bob' });
    assert.equal((await cellOf('bob', sheet)).points, null);
    await handIn(bob, sheet);
    assert.deepEqual(await cellOf('bob', sheet), {
      ...{ state: 'handed_in', points: 2, unmarked: 1, late: true, simulated: false },
    });
  });

  let lab, runId, captureId;

  test("answers are checked against the student's own run and capture", async () => {
    lab = await add(LAB);

    const work = await ala.get(`${lab}/work`);
    const attach = (name, source) => ala.call('PUT', `${lab}/attachments/${name}`, source);
    const capture = async () => (await ala.do('POST', 'captures', HARMONICS)).id;

    await ala.hold();

    const sweep = await experiment(ala, nodeOf(work, 'sweep').plan);

    await ala.until('standstill', ({ flags }) => !flags.running);
    refused(await attach('input', { capture: await capture() }), 409, /Hz|frequency/);
    await ala.runAt(work.values.f);
    await until('a refusal of the load', async () =>
      /load of 0 %/.test((await attach('input', { capture: await capture() })).text),
    );
    await ala.do('PUT', 'stand/load', { percent: 50 });
    await until('a steady capture', async () => {
      captureId = await capture();
      return (await attach('input', { capture: captureId })).status === 200;
    });
    await ala.release();

    runId = sweep.id;
    refused(await attach('input', { run: runId }), 409, /asks for a capture/);
    assert.equal((await attach('sweep', { run: runId })).json.simulated, true);
    await ala.do('PUT', `saved-captures/${captureId}`, { name: 'Mine' });

    const { candidates } = await ala.get(`${lab}/candidates/input`);

    assert.deepEqual([candidates[0].capture, candidates[0].problem], [captureId, null]);
    assert.notEqual(candidates[1].capture, captureId);
    assert.ok(candidates.some(({ problem }) => /load of 0 %/.test(problem)));
    assert.equal((await ala.get(`${lab}/candidates/sweep`)).candidates[0].run, runId);

    const { harmonics } = (await ala.get(`captures/${captureId}/measurements`)).channels[1];
    const power = await ala.get(`captures/${captureId}/power?voltage=u_mains&current=i_input`);

    await answer(ala, lab, 'speed', `${sweep.results.table[1].speed} obr/min`);
    await answer(ala, lab, 'fifth', `${(100 * harmonics[4].rms) / harmonics[0].rms} %`);
    await answer(ala, lab, 'factor', `${power.three_phase.power_factor}`);

    const marked = await teacher.get(`${lab}/work?student=ala`);

    for (const question of ['speed', 'fifth', 'factor']) {
      assert.equal(nodeOf(marked, question).mark.points, 1, question);
    }
  });

  test("nobody but its teachers can read or attach a student's work", async () => {
    const outsider = await station.account('outsider', 'operator');
    const guest = await station.login('guest');
    const made = await station.admin.do('POST', 'tokens', {
      name: 'ala',
      role: 'operator',
      days: 1,
    });
    const token = new User(station, { token: made.token });
    const hidden = await add(QUIZ, { published: false });
    const requests = [
      ...['work', 'attachments/input', 'attachments/input.csv'].map((path) => [
        'GET',
        `${lab}/${path}?student=ala`,
      ]),
      ...[lab, `${lab}.md`, course, `${course}/overview`, `${course}/marks.csv`].map((path) => [
        'GET',
        path,
      ]),
      ['PUT', `${lab}/marks/speed`, { student: 'bob', points: 1 }],
      ['POST', `${lab}/return`, { student: 'ala' }],
      ['POST', `${course}/members`, { accounts: 'bob, outsider', role: 'teacher' }],
      ['POST', `${course}/worksheets`, { source: QUIZ }],
      ['PATCH', lab, { deadline: 1 }],
      ['PATCH', course, { title: 'Mine' }],
      ...[lab, course, `${course}/members/ala`].map((path) => ['DELETE', `${path}?confirm=1`]),
    ];

    await outsider.do('POST', 'courses', { title: 'Another' });
    for (const [user, status] of [
      [bob, 403],
      [outsider, 404],
      [guest, 403],
      [token, 403],
      [station.visitor, 401],
    ]) {
      for (const request of requests) {
        refused(await user.call(...request), status);
      }
    }
    refused(await guest.call('POST', `${lab}/hand-in`, { incomplete: true }), 403, /account/);
    refused(await bob.call('GET', `${hidden}/work`), 404, /not opened/);
    refused(await bob.call('GET', `${lab}/attachments/input`), 404);
    refused(await bob.call('PUT', `${lab}/answers/speed`, { student: 'ala', text: '1' }), 400);
    refused(await bob.call('PUT', `${lab}/attachments/sweep`, { run: runId }), 404, /you started/);
    refused(await bob.call('PUT', `${lab}/attachments/input`, { capture: captureId }), 403, /took/);
    assert.deepEqual(await bob.get(`${lab}/candidates/input`), { candidates: [] });
    assert.deepEqual(await bob.get(`${lab}/candidates/sweep`), { candidates: [] });
    assert.doesNotMatch(await station.admin.get('audit.csv'), /obr\/min|Because|Exactly/);
  });

  test('what was handed in outlives its originals and a killed backend', async () => {
    const original = columns(await ala.get(`captures/${captureId}.csv`));

    await ala.do('DELETE', `saved-captures/${captureId}`);
    await teacher.do('DELETE', `runs/${runId}`);
    await answer(bob, lab, 'speed', '700 rp');
    await ala.do('POST', `${lab}/hand-in`, {});
    await station.restart('backend', 'SIGKILL');

    const work = await ala.get(`${lab}/work`);
    const copy = await teacher.get(`${lab}/attachments/input.csv?student=ala`);
    const chart = await ala.get(`${lab}/attachments/input`);

    assert.deepEqual([work.state, work.points, work.simulated], ['handed_in', 3, true]);
    assert.match(copy, /^# simulated,yes$/m);
    assert.deepEqual(columns(copy.replace(/^#.*\n/gm, '')), original);
    assert.equal(Math.max(...chart.columns[2].values), Math.max(...original.i_input));
    assert.equal(chart.harmonics.i_input.length, 50);
    assert.equal((await ala.get(`${lab}/attachments/sweep`)).results.table.length, 2);
    assert.equal(nodeOf(await bob.get(`${lab}/work`), 'speed').answer, '700 rp');
  });

  test('deleting a student or a course says what goes with it, and then deletes that', async () => {
    const rowsOf = (table) => sql(`SELECT count(*) FROM ${table}`);

    refused(await station.admin.call('DELETE', 'accounts/ala'), 409, /handed in: 2\. Drafts: 0/);
    refused(await teacher.call('DELETE', `${course}/members/bob`), 409, /handed in: 1\. Drafts: 1/);
    refused(await teacher.call('DELETE', lab), 409, /handed in: 1\. Drafts: 1/);
    assert.deepEqual((await teacher.call('DELETE', course)).json.loses, {
      drafts: 1,
      handed_in: 3,
    });
    assert.equal(await rowsOf('attachments'), '2');

    await station.admin.do('DELETE', 'accounts/ala?confirm=1');
    assert.deepEqual([await rowsOf('attachments'), await rowsOf('works')], ['0', '2']);
    for (const { id } of (await station.admin.get('courses')).courses) {
      await station.admin.do('DELETE', `courses/${id}?confirm=1`);
    }
    for (const table of ['course_members', 'worksheets', 'works', 'answers']) {
      assert.equal(await rowsOf(table), '0', table);
    }
    assert.equal((await bob.get('state')).courses, undefined);
  });

  test('the overview has every student, and tells works apart by any one thing', async () => {
    const { id } = await teacher.do('POST', 'courses', { title: 'Overview' });
    const rows = async () => (await teacher.get(`${course}/overview`)).students;
    const usual = { state: 'handed_in', points: 0, unmarked: 0, late: false, simulated: false };
    const changes = [{}, { points: null }, { points: 0.5 }, { unmarked: 1 }, { late: true }];
    const works = [...changes, { simulated: true }, { state: 'returned' }, {}].map((change) => ({
      ...usual,
      ...change,
    }));

    course = `courses/${id}`;
    assert.deepEqual(await rows(), []);
    await student('cyd', 'Cyd');
    await teacher.do('POST', `${course}/members`, { accounts: ['cyd', 'bob'] });
    assert.deepEqual(
      (await rows()).map((row) => [row.account, row.points, row.works]),
      [
        ['bob', 0, []],
        ['cyd', 0, []],
      ],
    );
    for (const { state, points, unmarked, late, simulated } of works) {
      const sheet = (await add(QUIZ, { deadline: 2 })).split('/')[1];

      await sql(`INSERT INTO works
        (worksheet, course, account, state, saved, handed_in, simulated, points, unmarked) VALUES
        (${sheet}, ${id}, 'cyd', '${state}', 1, ${late ? 3 : 1}, ${simulated}, ${points}, ${unmarked})`);
    }

    const [idle, busy] = await rows();

    assert.deepEqual(idle.works, Array(8).fill({ ...usual, state: 'new', points: null }));
    assert.deepEqual([busy.full_name, busy.points, busy.works], ['Cyd', 0.5, works]);
  });
});
