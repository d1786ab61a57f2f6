import { showReadings } from './readings.js';

showReadings();
