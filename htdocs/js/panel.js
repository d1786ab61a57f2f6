import { driveControls } from './controls.js';
import { driveDiagram } from './diagram.js';
import { onState } from './live.js';
import { driveMeters } from './meters.js';
import { create, one, page, setItems } from './page.js';
import { showHolder } from './turns.js';

driveMeters();
driveControls();
driveDiagram();
showHolder();
onState(({ devices }) => {
  setItems(one('#cautions'), devices[page.device].cautions, (text) =>
    create('p', text, 'notice warn'),
  );
});
