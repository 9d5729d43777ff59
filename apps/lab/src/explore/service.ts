// On a worker: sends one frame, and paints it.
import { readFlags, type TypedFlags } from '@selora/commands';
import {
  type ComplexBuffer,
  concatComplex,
  createComplexBuffer,
  meanPower,
  spectrogram,
  viewComplex,
} from '@selora/dsp';
import { peakMagnitude } from '@selora/iq';
import { modulateFrame } from '@selora/modem';
import { traceFrame } from '@selora/sim';
import { type HeatMap, paint, toDecibels } from '../chart/heat-map.js';
import { CONTENT_FLAGS, LINK_FLAGS } from './settings.js';

/** Enough to show the peaks between the chips, and the splatter beside the band. */
const SENT_SAMPLES_PER_CHIP = 4;
/** How far the picture of what was sent reaches from the centre, in bandwidths. */
const SENT_REACH = 0.625;
const COLUMNS = 1200;
const BINS_A_BANDWIDTH = 256;
/** A chirp is sharpest in a Hann window of about this many times √M chips. */
const WINDOW_SCALE = 1.5;
/** Over more than this, the skirts of overlapped chirps fill the picture. */
const CONTRAST_DB = 16;

/** A stretch of a signal, ready to draw. */
export interface Picture {
  readonly heatMap: HeatMap;
  /** From the start of the burst. */
  readonly spanChips: readonly [number, number];
  /** From the centre to its top edge, in bandwidths. */
  readonly reach: number;
  /** The least and the greatest amplitude in each column. */
  readonly envelope: readonly (readonly [number, number])[];
}

export type Scene = ReturnType<typeof explore>;

export function explore(typed: TypedFlags) {
  const notes: string[] = [];
  const flags = [...CONTENT_FLAGS, ...LINK_FLAGS];
  const { message, symbols, ...scenario } = readFlags(typed, flags, (note) => notes.push(note));
  const content = symbols
    ? { symbols: symbols as number[] }
    : { payload: new TextEncoder().encode(message as string) };
  const { link, grid, frame, received, sent, readings, payloads } = traceFrame(scenario, content);
  const { burstStartChips, totalChips } = frame.layout;
  const waveform = modulateFrame(frame, SENT_SAMPLES_PER_CHIP);
  const burst = viewComplex(waveform, burstStartChips * SENT_SAMPLES_PER_CHIP);
  const picturesOf = (samples: ComplexBuffer, samplesPerChip: number, reach: number) => {
    const from = (startChips: number): Picture => ({
      ...draw(viewComplex(samples, startChips * samplesPerChip), grid.chips, samplesPerChip, reach),
      spanChips: [startChips - burstStartChips, totalChips - burstStartChips],
      reach,
    });
    return { burst: from(burstStartChips), frame: payloads && from(0) };
  };
  return {
    notes,
    grid,
    channel: link.channel,
    sent,
    readings,
    payloads,
    peakToMeanDb: 10 * Math.log10(peakMagnitude(burst) ** 2 / meanPower(burst)),
    pictures: {
      sent: picturesOf(waveform, SENT_SAMPLES_PER_CHIP, SENT_REACH),
      received: picturesOf(received, 1, 0.5),
    },
  };
}

function draw(
  samples: ComplexBuffer,
  chips: number,
  samplesPerChip: number,
  reach: number,
): Pick<Picture, 'heatMap' | 'envelope'> {
  const { length } = samples.re;
  const size = 2 * Math.round((WINDOW_SCALE * Math.sqrt(chips) * samplesPerChip) / 2);
  const bins = BINS_A_BANDWIDTH * samplesPerChip;
  const hop = Math.ceil(length / COLUMNS);
  // With half a window of silence at each end, the windows' centres span the samples.
  const silence = createComplexBuffer(size / 2);
  const powers = spectrogram(concatComplex([silence, samples, silence]), { size, hop, bins });
  const half = reach * BINS_A_BANDWIDTH;
  const envelope = Array.from({ length: Math.ceil(length / hop) }, (_, column) => {
    const { re, im } = viewComplex(samples, column * hop, (column + 1) * hop);
    const amplitudes = re.map((real, n) => Math.hypot(real, im[n]));
    return [Math.min(...amplitudes), Math.max(...amplitudes)] as const;
  });
  return {
    heatMap: paint(toDecibels(powers), bins / 2 - half, bins / 2 + half, CONTRAST_DB),
    envelope,
  };
}
