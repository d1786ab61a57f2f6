import assert from 'node:assert/strict';

export default assert;

export function near(actual, expected, tolerance) {
  assert.ok(
    Math.abs(actual - expected) <= tolerance,
    `${actual} is not ${expected} ± ${tolerance}`,
  );
}

/** A refusal must be a problem document that names the cause. */
export function refused(response, status, cause = /./) {
  assert.equal(response.status, status, response.text);
  assert.match(response.headers['content-type'], /^application\/problem\+json/);
  assert.equal(response.json.status, status);
  assert.match(response.json.detail, cause);
}
