import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv from 'ajv/dist/2020.js';
import assert from '../support/assert.js';
import { top, until } from '../support/basics.js';
import { send } from '../support/http.js';
import { describeApi, readTables } from '../support/openapi/document.js';
import { PASSWORDS, withStation } from '../support/station.js';

const readDocument = () => JSON.parse(readFileSync(join(top, 'docs/openapi.json'), 'utf8'));
const tables = await readTables();
const validator = new Validator();
const verdict = await validator.validate(readDocument());
const { paths, components } = validator.resolveRefs();
const ajv = new Ajv({ allErrors: true, allowUnionTypes: true, formats: { password: true } });

const described = Object.entries(paths).flatMap(([path, methods]) =>
  Object.entries(methods).map(([method, entry]) => ({
    ...entry,
    path,
    method: method.toUpperCase(),
  })),
);
const entryOf = (name) => described.find(({ operationId }) => operationId === name);
const bodySchemaOf = (entry) => entry.requestBody?.content['application/json']?.schema;

function conform(schema, value) {
  assert.ok(ajv.validate(schema, value), `${ajv.errorsText()} in ${JSON.stringify(value)}`);
}

/** The names of an entry's arguments, with a mark on those that are required. */
function argumentsOf(entry) {
  const body = bodySchemaOf(entry);
  const inBody = Object.keys(body?.properties ?? {}).map((name) => ({
    name,
    required: body.required?.includes(name),
  }));
  const file = entry.requestBody && !body ? [{ name: 'file', ...entry.requestBody }] : [];

  return marked([...(entry.parameters ?? []), ...inBody, ...file]);
}

const marked = (rules) => rules.map(({ name, required }) => name + (required ? '!' : '')).sort();

test('the description is valid OpenAPI 3.1, and so is each schema in it', () => {
  assert.deepEqual(verdict, { valid: true });
  assert.equal(validator.version, '3.1');
  Object.values(components.schemas).forEach((schema) => ajv.compile(schema));
  for (const entry of described) {
    const inPath = (entry.parameters ?? []).filter((parameter) => parameter.in === 'path');
    const inTemplate = [...entry.path.matchAll(/{(\w+)}/g)].map(([, name]) => `${name}!`);

    assert.deepEqual(marked(inPath), inTemplate.sort(), entry.path);
    assert.ok(ajv.validateSchema(bodySchemaOf(entry) ?? {}), entry.path);
  }
});

test('it has every route with its role, arguments and status, and no other', () => {
  const expected = tables.routes.map(({ method, path, operation, status }) => {
    const row = tables.operations.find(({ name }) => name === operation);

    // The API program makes sample files itself, and passes on no argument.
    const names = operation === 'samples.get' ? ['channel!'] : marked(row.arguments);
    return [`${method} ${path}`, [operation, row.role, names, [String(status), 'default']]];
  });
  const found = described.map((entry) => [
    `${entry.method} ${entry.path}`,
    [entry.operationId, entry['x-role'], argumentsOf(entry), Object.keys(entry.responses)],
  ]);

  assert.deepEqual(Object.fromEntries(found), Object.fromEntries(expected));
  assert.equal(new Set(described.map(({ summary }) => summary)).size, described.length);
});

test('it is current; if not, run scripts/openapi', () => {
  assert.deepEqual(readDocument(), describeApi(tables));
});

withStation('a station held against the description', {}, (station) => {
  /** Calls an operation as the description says, and checks the reply against it. */
  async function call(name, { body, token = station.admin.options.token, ...given } = {}, refusal) {
    const entry = entryOf(name);
    const parts = { device: 'drive', ...given };
    const path = entry.path.slice(1).replace(/{(\w+)}/g, (_, part) => parts[part]);
    const query = new URLSearchParams(given.query ?? {});
    const status = refusal ?? Number(Object.keys(entry.responses)[0]);

    if (body !== undefined) {
      conform(bodySchemaOf(entry), body);
    }

    const options = { method: entry.method, token, json: body };
    const reply = await send(`${station.url}${path}?${query}`, options);
    const { content } = entry.responses[status] ?? entry.responses.default;
    const media = content[reply.headers['content-type'].split(';')[0]];

    assert.equal(reply.status, status, reply.text);
    assert.ok(media, `${name} gave ${reply.headers['content-type']}`);
    if (media.schema) {
      conform(media.schema, reply.json);
    }
    return reply.json;
  }

  test('logging in, control and the live state', async () => {
    const body = { user: 'guest', password: PASSWORDS.guest };
    const { token } = await call('login', { token: null, body });
    const stream = await station.visitor.listen();

    await call('device.get');
    await call('device.command', { token, body: { command: 'start' } }, 409);
    await call('control.take', { token, body: {} });
    await call('device.command', { token, body: { command: 'setpoint', value: 25 } });
    await call('device.command', { token, body: { command: 'direction', value: 'left' } });
    await call('control.take', {}, 409);
    assert.equal((await call('device.get')).control.queue.length, 1);
    await call('control.release');
    await call('control.release', { token });
    await call('state.get');
    await call('account.list', { token }, 403);
    await until('an event', () => stream.events.length > 0);
    stream.close();
    for (const { name, data } of stream.events) {
      conform(entryOf('live.open').responses[200]['x-events'][name], data);
    }
  });

  test('parameters', async () => {
    await call('parameter.read', { number: 2 });
    await call('parameter.write', { number: 2, body: { value: 5, store: 'ram' } });
    await call('parameter.read', { number: 998 }, 422);
    await call('job.get');
    await call('parameter.scan', { body: { from: 0, to: 3 } });
    assert.ok((await call('parameter.list')).parameters.length > 0);
  });

  test('captures, rules and files', async () => {
    const body = { channels: ['u_mains'], rate: 142857, samples: 6000 };
    const { id } = await call('capture.take', { body });

    for (const name of ['capture.get', 'capture.csv', 'capture.mat']) {
      await call(name, { capture: id });
    }
    await until(
      'a waveform',
      async () => (await send(`${station.url}samples/all.csv`)).status < 300,
    );
    await call('samples.get', { channel: 'u_mains' });
    await call('rule.add', { body: { name: 'fast', when: 'drive.frequency > 40' } });
    assert.equal((await call('rule.list')).rules.length, 1);
    await call('trend.export', { query: { values: 'drive.frequency,fast', last: 60 } });
    for (const name of ['audit.export', 'traffic.export', 'metrics.get']) {
      await call(name);
    }
  });

  test('a device that has no link', async () => {
    await call('link.switch', { link: 'bus', body: { enabled: false } });
    await station.admin.until('a closed link', ({ link }) => link === 'closed');
    await call('device.get');
  });
});
