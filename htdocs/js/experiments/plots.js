// Any value of the runs against any other: the choice of axes, and the curves that follow from it.
import { symbolOf, t, tc } from '../common/language.js';
import { one } from '../common/page.js';
import { significant } from '../common/plot.js';
import { fitLine, fitVoltageCurve } from './fit.js';

const TONES = ['accent', 'run-2', 'run-3', 'run-4', 'run-5', 'run-6'];

/** The values across, on the left and on the right, for each kind of run that has them. */
const USUAL_AXES = [
  { kind: 'load', names: ['torque', 'slip', 'efficiency'] },
  { kind: 'sweep', names: ['frequency', 'output_voltage', 'slip'] },
];

/** Where theory expects a straight line. */
const LINEAR = /^((frequency|wanted) (output_voltage|line_voltage|speed)|torque (speed|slip))$/;

/** @type {Record<string, string>} */
const ORIGINS = {
  set: tc('origin of a figure', 'set'),
  reported: tc('origin of a figure', 'reported'),
  measured: tc('origin of a figure', 'measured'),
  estimated: tc('origin of a figure', 'estimated'),
};

const choices = /** @type {HTMLSelectElement[]} */ (['#x', '#y', '#y2'].map((id) => one(id)));

/** @type {HTMLInputElement} */
const fitting = one('#fit');

/** @param {Heading} heading */
function titleOf({ label, unit, origin, name }) {
  const title = unit ? `${label}, ${symbolOf(unit)}` : label;

  return origin && name !== 'time' ? `${title} (${ORIGINS[origin]})` : title;
}

/**
 * A sweep's table, in the form of the samples.
 * @param {ShownRun} run
 * @returns {RunColumn[]}
 */
function tableOf({ results: { headings = [], table = [] } = {} }) {
  return headings.map((heading) => ({ ...heading, values: table.map((row) => row[heading.name]) }));
}

/** @param {ShownRun[]} runs */
function headingsOf(runs) {
  const columns = runs.flatMap((run) => [...run.columns, ...tableOf(run)]);

  return new Map(columns.map((column) => [column.name, column]));
}

/** @param {ShownRun[]} runs */
function offerValues(runs) {
  const headings = [...headingsOf(runs).values()];
  const titles = headings.map(titleOf).join();

  for (const select of choices.filter(({ dataset }) => dataset.offers !== titles)) {
    const chosen = select.value;
    const none = select.id === 'y2' ? [new Option(t('Nothing'), '')] : [];

    select.replaceChildren(
      ...none,
      ...headings.map((each) => new Option(titleOf(each), each.name)),
    );
    select.dataset.offers = titles;
    select.value = chosen;
    if (select.selectedIndex < 0) {
      // The speed over time.
      select.selectedIndex = select.id === 'y' ? 2 : 0;
    }
  }
}

function fitIfLinear() {
  fitting.checked = LINEAR.test(`${choices[0].value} ${choices[1].value}`);
}

/**
 * Chooses the axes that suit the last of the runs.
 * @param {ShownRun[]} runs
 * @param {string} kind
 */
export function suitAxes(runs, kind) {
  const headings = headingsOf(runs.slice(-1));
  const overTime = ['time', [...headings.keys()][2], ''];
  const usual = USUAL_AXES.find((axes) => axes.kind === kind && headings.has(axes.names[1]));

  offerValues(runs);
  (usual?.names ?? overTime).forEach((name, i) => {
    choices[i].value = headings.has(name) ? name : '';
  });
  fitIfLinear();
}

/**
 * Whether the chart shows the speed over time, as a speed curve does.
 * @param {ShownRun[]} runs
 */
export function isOverTime(runs) {
  return choices[0].value === 'time' && choices[1].value === runs[0]?.columns[2]?.name;
}

/**
 * From a sweep's table if that has both, and otherwise from the samples.
 * @param {ShownRun} run
 * @param {string[]} names
 */
function seriesOf(run, names) {
  const pick = (/** @type {RunColumn[]} */ columns) =>
    names.flatMap((name) => columns.find((column) => column.name === name) ?? []);
  const isTable = pick(tableOf(run)).length === 2;
  const [x, y] = pick(isTable ? tableOf(run) : run.columns);
  const pairs = y ? x.values.map((value, i) => [value, y.values[i]]) : [];

  return {
    isTable,
    points: /** @type {CurvePoint[]} */ (pairs.filter((pair) => pair.every(Number.isFinite))),
  };
}

/**
 * @param {number} id
 * @param {Fit} fit
 * @param {Heading[]} axes
 */
function describeFit(id, { slope, intercept, worst, corner }, [x, y]) {
  const amount = (/** @type {number} */ value, /** @type {Heading} */ { unit }, digits = 4) =>
    `${significant(value, digits)} ${symbolOf(unit)}`.trim();
  const figures = [
    id,
    amount(slope, y),
    symbolOf(x.unit),
    amount(intercept, y),
    amount(worst, y, 2),
  ];
  const line = x.unit
    ? t(
        'Run {1}: the line has a slope of {2} per {3}, and {4} at 0. Its points lie within {5} of it.',
        ...figures,
      )
    : t(
        'Run {1}: the line has a slope of {2} per unit, and {4} at 0. Its points lie within {5} of it.',
        ...figures,
      );

  return corner
    ? [line, t('Its corner is at {1} and {2}.', amount(corner[0], x, 3), amount(corner[1], y, 3))]
    : [line];
}

/**
 * @param {Figure} figure
 * @param {number} id
 * @param {Curve} curve
 * @param {Heading[]} axes
 */
function addFit(figure, id, { tone, points }, axes) {
  const isVoltageCurve = axes[0].unit === 'Hz' && axes[1].unit === 'V';
  const fit = (isVoltageCurve ? fitVoltageCurve : fitLine)(points);

  if (fit) {
    figure.curves.push({
      ...{ label: t('Run {1}, fitted line', id), tone, style: 'dashed', side: 0 },
      points: fit.span.map((x) => [x, fit.intercept + fit.slope * x]),
    });
    figure.notes.push(...describeFit(id, fit, axes));
  }
}

/**
 * @param {Figure} figure
 * @param {Heading[]} axes
 * @param {number} side
 */
function addNameplate(figure, [x, y], side) {
  const curve = figure.curves.find((each) => each.side === side);
  // Only a frequency has a sign, which is that of the direction.
  const signOf = (/** @type {Heading} */ { unit }, /** @type {number} */ axis) =>
    unit === 'Hz' && curve?.points.some((point) => point[axis] < 0) ? -1 : 1;

  if (curve && x.rated && y.rated) {
    figure.curves.push({
      ...{ label: t('Nameplate, {1}', y.label), tone: curve.tone, style: 'mark', side },
      points: [[x.rated * signOf(x, 0), y.rated * signOf(y, 1)]],
    });
  }
}

/**
 * @param {Figure} figure
 * @param {ShownRun} run
 * @param {Heading[]} axes
 * @param {{ side: number, tone: string }} looks
 */
function addRun(figure, run, axes, looks) {
  const [x, y] = axes;
  const { isTable, points } = seriesOf(run, [x.name, y.name]);
  const isSteered = x.name === 'time' && y.name === run.columns[2]?.name;
  /** @type {Curve} */
  const curve = {
    ...{ ...looks, points, style: isTable ? 'dotted' : 'solid' },
    label: isSteered ? t('Run {1}, reported', run.id) : t('Run {1}, {2}', run.id, y.label),
  };

  if (isSteered) {
    const wanted = seriesOf(run, ['time', 'wanted']).points;

    figure.curves.push({
      ...looks,
      label: t('Run {1}, wanted', run.id),
      style: 'dashed',
      points: wanted,
    });
  }
  if (points.length > 0 || isSteered) {
    figure.curves.push(curve);
  }
  if (fitting.checked && looks.side === 0) {
    addFit(figure, run.id, curve, axes);
  }
}

/**
 * @param {ShownRun[]} runs
 * @returns {Figure | null} null while there is nothing to choose from
 */
export function figureOf(runs) {
  offerValues(runs);

  const headings = headingsOf(runs);
  const [x, ...ys] = choices.flatMap(({ value }) => headings.get(value) ?? []);

  one('#axes').hidden = ys.length === 0;
  if (ys.length === 0) {
    return null;
  }

  const [across, left, right] = [x, ...ys].map(({ label }) => label);
  const title = right
    ? t('{1} and {2} against {3}', left, right, across)
    : t('{1} against {2}', left, across);
  /** @type {Figure} */
  const figure = { title, x: titleOf(x), y: ys.map(titleOf), curves: [], notes: [] };

  ys.forEach((y, side) => {
    runs.forEach((run, i) => {
      addRun(figure, run, [x, y], { side, tone: TONES[(i * ys.length + side) % TONES.length] });
    });
    addNameplate(figure, [x, y], side);
  });
  return figure;
}

/** @param {() => void} redraw */
export function driveAxes(redraw) {
  one('#axes').addEventListener('change', ({ target }) => {
    if (target === choices[0] || target === choices[1]) {
      fitIfLinear();
    }
    redraw();
  });
}
