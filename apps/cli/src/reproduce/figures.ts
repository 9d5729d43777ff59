import { AXIS_TITLES, valueName } from '@selora/figures';
import {
  drawErrorCurves,
  drawSpectra,
  type ErrorCurve,
  type ErrorCurvesFigure,
  type SpectrumPanel,
} from '@selora/plot';
import { toCsv } from '@selora/sim';
import type { Reproduction } from '@selora/sim/node';
import { serCsv } from './csv.js';

export interface Figure {
  /** The name of its files, without an extension. */
  readonly name: string;
  readonly caption: string;
  readonly svg: string;
  readonly csv: string;
}

type Spectrum = Reproduction['spectra']['plain'];
type FigurePoint = Reproduction['curves'][number];

const DETECTOR_TITLES: Readonly<Record<string, string>> = {
  search: 'Search detector',
  sic: 'Algorithm 1 (SIC)',
  conventional: 'Conventional detector',
};

function spectrumPanel({ overlap, chirps, values, largestBin }: Spectrum): SpectrumPanel {
  const subscript = (slot: number): string => `${slot < 0 ? '₋' : ''}${'₀₁₂₃'[Math.abs(slot)]}`;
  const marks = [...new Set(chirps.map((chirp) => chirp.peakBin))].map((bin) => {
    const slots = chirps.filter((chirp) => chirp.peakBin === bin).map((chirp) => chirp.slot);
    const label = `${slots.map((slot) => `p${subscript(slot)}`).join('=')}=${bin}`;
    return { bin, label, highlight: slots.includes(0) };
  });
  const symbols = chirps.map((chirp) => chirp.symbol).join(', ');
  const verdict = chirps.length > 1 ? `; the largest bin is ${largestBin}` : '';
  return { title: `SF7, K = ${overlap}, s = ${symbols}${verdict}`, values, marks };
}

async function spectrumFigure(
  name: string,
  caption: string,
  spectra: readonly Spectrum[],
  columns = 1,
): Promise<Figure> {
  const panels = spectra.map(spectrumPanel);
  const svg = await drawSpectra({ panels, columns, xTitle: 'Frequency bin u', yTitle: 'Re V[u]' });
  const lines = spectra.flatMap(({ overlap, values }, panel) =>
    values.map((value, bin) => [panel + 1, overlap, bin, Number(value.toFixed(5))]),
  );
  return { name, caption, svg, csv: toCsv(['panel', 'overlap', 'bin', 'value'], lines) };
}

/** A curve for each label and detector. */
function groupCurves(
  points: readonly FigurePoint[],
  labelOf: (point: FigurePoint) => string,
): ErrorCurve[] {
  const keyOf = (point: FigurePoint): string => `${labelOf(point)} ${point.detector}`;
  return [...new Set(points.map(keyOf))].map((key) => {
    const own = points.filter((point) => keyOf(point) === key);
    return {
      label: labelOf(own[0]),
      variant: DETECTOR_TITLES[own[0].detector],
      theory: own[0].detector === 'theory',
      points: own.map(({ snrDb, ser, serInterval: [low, high] }) => ({
        x: snrDb,
        rate: ser,
        low,
        high,
      })),
    };
  });
}

async function serFigure(
  name: string,
  caption: string,
  points: readonly FigurePoint[],
): Promise<Figure> {
  const [{ sf, channel }] = points;
  const hasOneSf = points.every((point) => point.sf === sf);
  const curves = groupCurves(points, (point) => {
    const law = point.phaseLaw === 'paper' ? '' : `, ${point.phaseLaw} law`;
    const what = point.detector === 'theory' ? 'Plain LoRa, theory' : `K = ${point.overlap}${law}`;
    return hasOneSf ? what : `SF${point.sf}: ${what}`;
  });
  const title = `${hasOneSf ? `SF${sf}, ` : ''}${valueName('channel', channel)} channel, 50 symbols, known gain`;
  const rateRange: ErrorCurvesFigure['rateRange'] = [channel === 'awgn' ? 1e-5 : 1e-4, 1];
  const svg = await drawErrorCurves({ curves, title, rateRange, xTitle: AXIS_TITLES.snr });
  return { name, caption, svg, csv: serCsv(points) };
}

async function overlapFigure(points: readonly FigurePoint[]): Promise<Figure> {
  const [plain] = points;
  const lastOverlap = Math.max(...points.map((point) => point.overlap));
  const curves: ErrorCurve[] = [
    {
      label: 'Plain LoRa, theory',
      theory: true,
      points: [1, lastOverlap].map((x) => ({ x, rate: plain.ser })),
    },
    ...['search', 'sic'].map((detector) => ({
      label: DETECTOR_TITLES[detector],
      points: points
        .filter((point) => point.detector === detector)
        .map(({ overlap, ser, serInterval: [low, high] }) => ({
          x: overlap,
          rate: ser,
          low,
          high,
        })),
    })),
  ];
  const title = `SF${plain.sf}, ${valueName('channel', plain.channel)} channel, SNR of one chirp ${plain.snrDb} dB`;
  return {
    name: 'ser-against-overlap',
    caption: 'SER against K. The paper reports peaks for Algorithm 1 where K is a power of two.',
    svg: await drawErrorCurves({
      curves,
      title,
      xTitle: 'K, the chirps that start in one symbol time',
    }),
    csv: serCsv(points),
  };
}

/** Every figure of the paper that shows data, then those of the rotated phase law. */
export function drawFigures({
  spectra,
  curves,
  overlapSweep,
  rows,
}: Reproduction): Promise<Figure[]> {
  const on = (channel: string, sf: number): FigurePoint[] =>
    curves.filter((point) => point.channel === channel && point.sf === sf);
  const scenes = new Map(
    rows
      .filter((row) => row.group === 'paper')
      .map((row) => [`ser-${row.channel}-sf${row.sf}`, row]),
  );
  const isRotatedScene = (point: FigurePoint): boolean =>
    point.channel === 'rician' &&
    (point.detector === 'theory' || (point.phaseLaw === 'rotated' && point.detector === 'search'));
  const isHeadline = (point: FigurePoint): boolean =>
    point.detector !== 'conventional' && [1, 6, 14, 28].includes(point.overlap);
  return Promise.all([
    serFigure(
      'summary',
      'At SF9: two rows of the paper, and twice its largest K under the rotated phase law.',
      on('rician', 9).filter(isHeadline),
    ),
    spectrumFigure('spectrum-plain', 'A plain LoRa chirp, dechirped.', [spectra.plain]),
    spectrumFigure(
      'spectra-overlapped',
      'Dechirped SE-LoRa windows. Chirp i peaks at pᵢ = (sᵢ - iλ) mod M; the diamond is the wanted one.',
      spectra.overlapped,
    ),
    spectrumFigure(
      'error-events',
      "The conventional detector's two error events: two neighbours add up above the wanted peak, or one cancels it.",
      spectra.errorEvents,
    ),
    spectrumFigure(
      'truncated-peaks',
      'The second succeeding chirp alone. At K = 4 its peak is real, with the sign (-1)ˢ; at K = 3 its phase varies with s.',
      spectra.truncated,
      3,
    ),
    ...[...scenes].map(([name, { channel, sf }]) =>
      serFigure(
        name,
        `SER at SF${sf} on the ${valueName('channel', channel)} channel, with the paper's phase law.`,
        on(channel, sf).filter((point) => point.phaseLaw === 'paper'),
      ),
    ),
    overlapFigure(overlapSweep),
    serFigure(
      'ser-rotated',
      'The search detector under the rotated phase law.',
      curves.filter(isRotatedScene),
    ),
  ]);
}
