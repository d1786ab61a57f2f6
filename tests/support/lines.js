// JSON lines over a Unix socket: the backend's protocol, and the simulator's.
import { once } from 'node:events';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';

export async function openLines(path, onMessage) {
  const socket = connect(path);

  await once(socket, 'connect');
  createInterface({ input: socket })
    .on('line', (line) => onMessage(JSON.parse(line)))
    .on('error', () => {});
  return socket;
}

/** `call` resolves to the whole reply. */
export async function openBackend(path) {
  const waiting = new Map();
  const socket = await openLines(path, (message) => waiting.get(message.id)?.(message));
  let lastId = 0;

  return {
    close: () => socket.destroy(),
    call(op, args, more = {}) {
      const id = ++lastId;

      // Calls that are made together arrive together.
      socket.cork();
      process.nextTick(() => socket.uncork());
      socket.write(`${JSON.stringify({ v: 1, id, op, args, ...more })}\n`);
      return new Promise((resolve) => waiting.set(id, resolve));
    },
  };
}
