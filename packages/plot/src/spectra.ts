import { requireOptions } from '@selora/dsp';
import { labelStyle } from './curves/style.js';
import { type Layer, renderSvg } from './render.js';

export interface SpectrumPanel {
  readonly title?: string;
  /** One value a bin, from bin 0. */
  readonly values: ArrayLike<number>;
  /** Bins to name. A highlighted one gets a marker of its own. */
  readonly marks?: readonly {
    readonly bin: number;
    readonly label: string;
    readonly highlight?: boolean;
  }[];
}

export interface SpectraFigure {
  /** Drawn in rows, all with the same value axis. */
  readonly panels: readonly SpectrumPanel[];
  /** Panels in a row; 1 by default. */
  readonly columns?: number;
  /** `Frequency bin` by default. */
  readonly xTitle?: string;
  readonly yTitle: string;
  readonly title?: string;
}

const OPTIONS = ['panels', 'columns', 'title', 'xTitle', 'yTitle'] as const;

/** Stem plots of real-valued spectra, as SVG text. */
export async function drawSpectra(figure: SpectraFigure): Promise<string> {
  requireOptions('drawSpectra', figure, OPTIONS);
  const { panels, columns = 1, xTitle = 'Frequency bin', yTitle, title } = figure;
  const all = panels.flatMap((panel) => Array.from(panel.values));
  if (all.length === 0 || !all.every(Number.isFinite)) {
    throw new RangeError('a spectrum needs at least one value, and only finite ones');
  }
  const least = all.reduce((a, b) => Math.min(a, b), 0);
  const most = all.reduce((a, b) => Math.max(a, b), 0);
  // Room for the labels beyond the longest stems.
  const margin = (most - least) * 0.2 || 1;
  const width = columns === 1 ? 520 : Math.max(220, 720 / columns);

  return renderSvg({
    title:
      title === undefined
        ? undefined
        : { text: title, anchor: 'middle', frame: 'bounds', offset: 12 },
    padding: 10,
    columns,
    spacing: 18,
    concat: panels.map((panel, index) => {
      const bins = panel.values.length;
      const ticks = Array.from({ length: 9 }, (_, i) => Math.round((i * bins) / 8));
      return {
        title: panel.title,
        width,
        height: columns === 1 ? 240 : 160,
        encoding: {
          x: {
            field: 'bin',
            type: 'quantitative',
            scale: { domain: [-bins / 64, bins + bins / 64], nice: false },
            axis: { title: index + columns >= panels.length ? xTitle : null, values: ticks },
          },
          y: {
            field: 'value',
            type: 'quantitative',
            scale: { domain: [least - margin, most + margin], nice: false },
            axis: { title: index % columns === 0 ? yTitle : null, tickCount: 6 },
          },
        },
        layer: panelLayers(panel, columns === 1 ? 10 : 5),
      };
    }),
  });
}

function panelLayers({ values, marks = [] }: SpectrumPanel, dotSize: number): Layer[] {
  const { color } = labelStyle(0);
  const data = { values: Array.from(values, (value, bin) => ({ bin, value })) };
  const layers: Layer[] = [
    { data, mark: { type: 'rule', color }, encoding: { y2: { datum: 0 } } },
    { data, mark: { type: 'circle', color, size: dotSize, opacity: 1 } },
  ];
  for (const { bin, label, highlight } of marks) {
    const value = values[bin];
    if (value === undefined) {
      throw new RangeError(`a marked bin must be from 0 to ${values.length - 1}, got ${bin}`);
    }
    // The label clears the stems beside its own as well.
    const near = [-2, -1, 0, 1, 2].map((offset) => values[bin + offset] ?? 0);
    const clear = value < 0 ? Math.min(...near) : Math.max(...near);
    const marked = { values: [{ bin, value }] };
    const look = highlight
      ? ({ shape: 'diamond', color: '#d55e00', filled: true, size: 90 } as const)
      : ({ shape: 'circle', color: 'black', strokeWidth: 1, size: 45 } as const);
    layers.push(
      { data: marked, mark: { type: 'point', ...look, opacity: 1 } },
      {
        data: { values: [{ bin, value: clear, label }] },
        mark: { type: 'text', dy: value < 0 ? 13 : -12, fontSize: 11 },
        encoding: { text: { field: 'label' } },
      },
    );
  }
  return layers;
}
