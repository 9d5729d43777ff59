import { ConventionalDetector, logLikelihood } from '@selora/detect';
import {
  burstChips,
  type ComplexBuffer,
  createOverlapGrid,
  type OverlapGrid,
  Random,
  requireInteger,
  requireSymbols,
  viewComplex,
} from '@selora/dsp';
import {
  buildFrame,
  type DecodedPayload,
  decodeSymbols,
  type Frame,
  HEADER_SYMBOLS,
  modulateFrame,
  NOMINAL_ALIGNMENT,
} from '@selora/modem';
import type { Link } from '../link/link.js';
import type { Reception, Scheme } from '../link/scheme.js';
import { frameOptionsOf } from '../link/schemes/coded-frame.js';
import { perfectReceiver } from '../link/schemes/perfect-receiver.js';
import { LinkTrial } from '../link/trial.js';
import { listCurves, listSnrs } from '../scenario/curves.js';
import { parseScenario } from '../scenario/parse.js';
import { requireRunnable, withNakagamiShape } from '../scenario/runnable.js';
import type { ScenarioInput } from '../scenario/schema.js';
import { linkOf, settingsOf } from '../scenario/settings.js';
import { type Reading, type Readings, readEveryWay } from './readings.js';

/** Bytes for the encoder, or the burst's symbols themselves. */
export type TracedContent =
  { readonly payload: Uint8Array } | { readonly symbols: readonly number[] };

/** One frame, from the transmitter to each detector's answer. */
export interface FrameTrace {
  readonly link: Link;
  readonly grid: OverlapGrid;
  readonly frame: Frame;
  /** The whole frame as the detectors have it: at one sample a chip, and equalised if need be. */
  readonly received: ComplexBuffer;
  /** The burst's symbols, and their log-likelihood. */
  readonly sent: Omit<Reading, 'spectra'>;
  readonly readings: Readings;
  /** What each reading's symbols decode to, if a payload was sent. */
  readonly payloads?: Readings<DecodedPayload>;
}

/** Every window is kept four times over, so at SF12 this many take 32 MiB. */
const MAX_SYMBOLS = 512;

/**
 * Sends one frame over the one point of a scenario, and keeps all that its detectors saw. They are
 * told the timing, the channel and the noise power, as the paper's are, but no leading symbols.
 */
export function traceFrame(input: ScenarioInput, content: TracedContent): FrameTrace {
  const scenario = withNakagamiShape(parseScenario(input, { receiver: 'perfect' }), {});
  const curves = listCurves(scenario, {});
  const snrsDb = listSnrs(scenario, curves[0], {});
  if (curves.length !== 1 || snrsDb.length !== 1) {
    throw new RangeError('one frame takes one SNR, and one value of each other setting');
  }
  requireRunnable(scenario, curves, {});
  const link = linkOf(settingsOf(scenario, curves[0]), scenario);
  const grid = createOverlapGrid(link);
  const frame = frameOf(link, content);
  const reception = carry(link, frame, snrsDb[0], new Random(scenario.seed));

  const { burstStartChips, burstSymbols, totalChips } = frame.layout;
  const { gain, noisePower } = reception;
  const samples = viewComplex(reception.samples, burstStartChips, totalChips);
  const burst = { samples, gain, noisePower, known: [], symbolCount: burstSymbols };
  const symbols = frame.symbols.slice(HEADER_SYMBOLS);
  const readings = readEveryWay(grid, burst, link.effort);
  return {
    link,
    grid,
    frame,
    received: reception.samples,
    sent: { symbols, logLikelihood: logLikelihood(grid, burst, symbols) },
    readings,
    ...('payload' in content && {
      payloads: decodeEach(readings, reception, frame, content.payload.length),
    }),
  };
}

function frameOf(link: Link, content: TracedContent): Frame {
  const payload = 'payload' in content ? content.payload : new Uint8Array(link.payloadBytes);
  const frame = { ...buildFrame(payload, frameOptionsOf(link)), alignment: NOMINAL_ALIGNMENT };
  if ('payload' in content) return frame;
  const grid = createOverlapGrid(link);
  const burstSymbols = content.symbols.length;
  requireInteger('the number of symbols', burstSymbols, 1, MAX_SYMBOLS);
  requireSymbols('the symbols', content.symbols, grid.chips);
  const totalChips = frame.layout.burstStartChips + burstChips(grid, burstSymbols);
  return {
    ...frame,
    symbols: Uint16Array.of(...frame.symbols.subarray(0, HEADER_SYMBOLS), ...content.symbols),
    layout: { ...frame.layout, burstSymbols, totalChips },
  };
}

/** The perfect receiver's own path, with this frame in place of a random one. */
function carry(link: Link, frame: Frame, snrDb: number, random: Random): Reception {
  const scheme: Scheme = {
    ...(perfectReceiver({}) as Scheme),
    frameChips: () => frame.layout.totalChips,
    createTransmitter: (_, samplesPerChip) => () => ({
      data: frame,
      samples: modulateFrame(frame, samplesPerChip),
    }),
  };
  const trial = new LinkTrial({ ...link, scheme: 'traced' }, { schemes: { traced: scheme } });
  trial.send(snrDb, random);
  return trial.tell('channel');
}

/** The header block does not overlap, so all readings share one detection of it. */
function decodeEach(
  readings: Readings,
  reception: Reception,
  { settings, layout }: Frame,
  length: number,
): Readings<DecodedPayload> {
  const grid = createOverlapGrid({ sf: settings.sf });
  const start = layout.headerStartChips;
  const header = new ConventionalDetector(grid).detect({
    samples: viewComplex(reception.samples, start, start + burstChips(grid, HEADER_SYMBOLS)),
    gain: reception.gain,
    known: [],
    symbolCount: HEADER_SYMBOLS,
  });
  const decode = ({ symbols }: Reading) => decodeSymbols([...header, ...symbols], settings, length);
  return {
    conventional: decode(readings.conventional),
    firstPass: decode(readings.firstPass),
    secondPass: decode(readings.secondPass),
    search: decode(readings.search),
  };
}
