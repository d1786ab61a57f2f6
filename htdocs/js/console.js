import { showHolder } from './turns.js';

showHolder();
