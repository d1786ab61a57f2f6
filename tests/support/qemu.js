// The real drivelabd on Debian's kernel, with Comedi's test card and an emulated 16550.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launch, scratchFolder, top, until } from './basics.js';
import { openBackend } from './lines.js';

// The card's buffer is kept small, so that a test can overrun it in seconds.
const INIT = `#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t devtmpfs dev /dev
mount -t proc proc /proc
mount -t sysfs sys /sys
insmod /comedi.ko comedi_default_buf_maxsize_kb=128
insmod /comedi_test.ko
/drivelabd --config /station.ini --profiles /profiles --socket /socket --state /state &
until [ -S /socket ]; do sleep 0.1; done
/socat -d -d UNIX-CONNECT:/socket /dev/ttyS2,rawer &
exec sh </dev/ttyS0 >/dev/ttyS0 2>&1
`;

function copyWithLibraries(program, target, root) {
  cpSync(program, join(root, target), { dereference: true });
  for (const library of execFileSync('ldd', [program], { encoding: 'utf8' }).match(/\/\S+/g)) {
    cpSync(library, join(root, library), { dereference: true });
  }
}

function makeInitramfs(folder, config) {
  const root = join(folder, 'root');

  ['dev', 'proc', 'sys', 'bin'].forEach((name) => mkdirSync(join(root, name), { recursive: true }));
  cpSync('/bin/busybox', join(root, 'bin/busybox'));
  cpSync(join(top, 'etc/profiles'), join(root, 'profiles'), { recursive: true });
  for (const module of ['comedi.ko', 'comedi_test.ko']) {
    cpSync(join(top, 'build/kernel', module), join(root, module));
  }
  copyWithLibraries(join(top, 'build/release/drivelabd'), 'drivelabd', root);
  copyWithLibraries('/usr/bin/socat', 'socat', root);
  writeFileSync(join(root, 'station.ini'), config);
  writeFileSync(join(root, 'init'), INIT, { mode: 0o755 });
  execFileSync('sh', ['-c', 'find . | cpio --quiet -o -H newc >../initramfs'], { cwd: root });
  return join(folder, 'initramfs');
}

/** /dev/ttyS1 leads to `serialPort` on loopback, and /dev/ttyS2 carries the backend's socket. */
export async function bootGuest(config, serialPort) {
  const folder = scratchFolder();
  const child = launch('qemu-system-x86_64', [
    ...['-m', '512', '-nic', 'none', '-display', 'none', '-monitor', 'none', '-no-reboot'],
    ...['-kernel', join(top, 'build/kernel/vmlinuz'), '-initrd', makeInitramfs(folder, config)],
    ...['-append', 'console=ttyS0 quiet panic=-1 no_timer_check', '-serial', 'stdio'],
    ...['-serial', `tcp:127.0.0.1:${serialPort},nodelay=on`],
    ...['-serial', `unix:${folder}/backend,server=on,wait=off`],
  ]);

  await until(
    'the guest',
    () => /data transfer loop/.test(child.output) || child.exitCode !== null,
    180,
  );

  const backend = await openBackend(join(folder, 'backend')).catch(() => {
    throw new Error(child.output);
  });
  let commands = 0;

  return {
    /** As the machine's owner. Throws on a refusal. */
    async call(op, args) {
      const { result, error } = await backend.call(op, args, { local: true });

      if (error) {
        throw new Error(error.detail);
      }
      return result;
    },

    async shell(command) {
      const from = child.output.length;
      const mark = `done-${++commands}`;

      child.stdin.write(`${command}; echo done-$((${commands}))\n`);
      await until(command, () => child.output.includes(mark, from), 60);
      return child.output.slice(from);
    },

    async stop() {
      backend.close();
      await child.end('SIGKILL');
    },
  };
}

/** A trace of a record from the socket, in its unit. */
export function valuesOf({ counts, gain, offset }) {
  const bytes = Buffer.from(counts, 'base64');

  return Array.from(
    { length: bytes.length / 2 },
    (_, i) => bytes.readUInt16LE(2 * i) * gain + offset,
  );
}
