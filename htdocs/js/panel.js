import { driveControls } from './controls.js';
import { driveDiagram } from './diagram.js';
import { onState } from './live.js';
import { driveMeters } from './meters.js';
import { all, create, one, page, setItems } from './page.js';
import { showHolder } from './turns.js';

// The template has left out what the device does not have.
if (all('[data-meter]').length > 0) {
  driveMeters();
}
if (all('#controls').length > 0) {
  driveControls();
}
if (all('#diagram').length > 0) {
  driveDiagram();
}
showHolder();
onState(({ devices }) => {
  setItems(one('#cautions'), devices[page.device].cautions ?? [], (text) =>
    create('p', text, 'notice warn'),
  );
});
