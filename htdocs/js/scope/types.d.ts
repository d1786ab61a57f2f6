// Captures, as docs/oscilloscope.md describes them.

interface StandState {
  paused: boolean;
}

interface CaptureChannel {
  name: string;
  unit: string;
  gain: number;
  offset: number;
  skew: number;
}

/** Channels on a time axis. Each reply adds its own members to them. */
interface Stretch<More> {
  start: number;
  period: number;
  samples: number;
  channels: (CaptureChannel & More)[];
}

interface Capture extends Stretch<{ clipped: boolean }> {
  id: string;
  state: string;
  ahead?: number;
  progress?: number;
  problem: string | null;
  rate: number;
  time: number;
  owner: string;
  saved: boolean;
  name: string | null;
  note: string | null;
  imported?: boolean;
  triggered?: boolean;
  request?: { rate: number; trigger?: string; event?: string; level?: number };
  drive: { headline: string; values: Record<string, Value> } | null;
}

type Envelope = Stretch<{ min: number[]; max: number[] }>;

type Spectra = Stretch<{ frequency: number[]; rms: number[] }>;

type Measurements = Stretch<{
  mean: number;
  rms: number;
  peak_to_peak: number;
  crest_factor: number | null;
  frequency: number | null;
  thd: number | null;
  harmonics: { order: number; rms: number }[];
}>;

type Interval = [number, number];

interface ChartAxis {
  range: Interval;
  label: (value: number) => string;
}

/** Draws in the canvas's pixels. */
interface Painter {
  pen: CanvasRenderingContext2D;
  box: import('uplot').BBox;
  x: (value: number) => number;
  y: (value: number, axis: string) => number;
}

/** What a view puts on the screen. */
interface Scene {
  x: ChartAxis;
  y: Map<string, ChartAxis>;
  caption: string;
  paint: (painter: Painter) => void;
}
