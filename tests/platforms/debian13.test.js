import { test } from 'node:test';
import { assertDoesItsJob, bootMachine, connectSimulator } from '../install/machine.js';
import assert from '../support/assert.js';
import { scratchFolder } from '../support/basics.js';
import { copyDebian13 } from './debian13.js';

const APT = 'apt-get -qq --no-install-recommends';

const MAT_FILE = `
  api=https://localhost/drivelab/api/v1
  password=$(drivelab password reset guest --json | grep -oP '"password":"\\K[^"]+')
  token=$(curl -fsk $api/login -d '{"user":"guest","password":"'$password'"}' | cut -d'"' -f4)
  call() { curl -sSk --fail-with-body -H "Authorization: Bearer $token" "$@"; }
  id=$(call $api/captures -d '{"channels":["u_mains"],"rate":10000,"samples":100}' |
    grep -oP '"id":"\\K[0-9a-f]{20}')
  call $api/captures/$id.mat -o /tmp/capture.mat
  head -c 10 /tmp/capture.mat`;

test('the package builds on Debian 13, installs on a bare one, and does its job', async (t) => {
  const shared = scratchFolder();
  const builder = await copyDebian13(t, shared);
  const bare = await copyDebian13(t, shared);

  await builder.sh(`
    apt-get -qq update
    ${APT} build-dep ./
    DEB_BUILD_OPTIONS='nocheck noopt noautodbgsym' dpkg-buildpackage --build=binary --no-sign
    cp ../drivelab_*.deb /mnt/drivelab.deb`);

  // The booted machine has no network.
  await bare.sh(`
    cp /mnt/drivelab.deb /build
    apt-get -qq update
    ${APT} install curl procps
    ${APT} install --download-only /build/drivelab.deb`);

  const machine = await bootMachine(bare.root);

  try {
    await machine.sh(`${APT} install /build/drivelab.deb`);
    await connectSimulator(machine, '/usr', '/etc/drivelab/drivelab.ini');
    await assertDoesItsJob(machine);
    assert.match(await machine.sh('drivelab doctor'), /ok +Apache: The live stream flows/);

    // matio is loaded on first use, by a name that differs between Debian's releases.
    assert.match(await machine.sh(MAT_FILE), /^MATLAB 5/);
  } finally {
    await machine.stop();
  }
});

for (const [architecture, emulator] of [
  ['armhf', 'qemu-arm'],
  ['arm64', 'qemu-aarch64'],
]) {
  test(`all builds for ${architecture} without a warning, and passes the unit tests`, async (t) => {
    const system = await copyDebian13(t);

    await system.sh(`
      dpkg --add-architecture ${architecture}
      apt-get -qq update
      ${APT} install qemu-user crossbuild-essential-${architecture}
      ${APT} build-dep --host-architecture ${architecture} ./
      ./configure --quiet --enable-werror CFLAGS=-O1 \\
        --host=$(dpkg-architecture -a${architecture} -qDEB_HOST_GNU_TYPE)
      make -s -k -j$(nproc) all unit-tests >/dev/null`);

    const report = await system.sh(`
      CMOCKA_MESSAGE_OUTPUT=TAP ${emulator} ./unit-tests >report 2>&1 ||
        { grep -v '^ok\\|^# ok\\|^1[.][.]' report; exit 1; }
      cat report`);

    assert.doesNotMatch(report, /^not ok/m);
    assert.match(report, /^ok /m);
  });
}
