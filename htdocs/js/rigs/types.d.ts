// What the rigs and the experiments add to the API.

interface DeviceState {
  experiment?: { id: number; progress: number };
}

interface SupplyState {
  flags: Record<string, boolean>;
  values: Record<string, Value>;
  display: string | null;
  demand: Record<string, number | null>;
  pending: number;
}

interface PwmDemand {
  on: boolean;
  mode: 'speed' | 'pwm';
  width: number;
  period: number;
  unit: 'us' | 'ms';
}

/** Seconds, and the speed. */
type CurvePoint = [number, number];

/** A run's first three columns are the time, the wanted speed and the measured one. */
interface RunColumn {
  values: number[];
}
