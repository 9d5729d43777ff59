import { createDetector, defaultDetectorName, requireFeasible } from '@selora/detect';
import {
  burstChips,
  type ComplexBuffer,
  copyComplexInto,
  createComplexBuffer,
  createOverlapGrid,
  meanPower,
  requireInteger,
  viewComplex,
} from '@selora/dsp';
import { RecordingError } from '@selora/iq';
import type { OpenedRecording } from '@selora/iq/node';
import { withRecording } from '../recording/input.js';
import { printJson, printLine } from '../shared/terminal.js';
import type { DetectFlags } from './command.js';

/** A detector may keep a value for every shift of every slot. */
const MAX_SLOT_VALUES = 2 ** 26;

export async function runDetect(path: string, flags: DetectFlags): Promise<void> {
  const { known = [], gain = { re: 1, im: 0 }, symbols: symbolCount, effort } = flags;
  const grid = createOverlapGrid(flags);
  for (const symbol of known) requireInteger('each of --known', symbol, 0, grid.chips - 1);
  requireInteger(`--symbols at SF${grid.sf}`, symbolCount, 1, MAX_SLOT_VALUES / grid.chips);
  const name = flags.detector ?? defaultDetectorName(grid);
  requireFeasible(name, grid, symbolCount);
  const detector = createDetector(name, grid, { effort });
  const length = burstChips(grid, known.length + symbolCount);
  await withRecording(path, { format: flags.format, sampleRateHz: 1 }, async (input) => {
    for await (const samples of burstsOf(input, length)) {
      const symbols = Array.from(detector.detect({ samples, gain, known, symbolCount }));
      if (flags.json) printJson({ symbols });
      else printLine(symbols.join(' '));
    }
  });
}

function requireWholeBursts(sampleCount: number, length: number): void {
  if (sampleCount % length === 0) return;
  throw new RecordingError(
    `its ${sampleCount} samples are not whole bursts of ${length}: check --sf, --overlap, --symbols and --known`,
  );
}

async function* burstsOf(input: OpenedRecording, length: number): AsyncGenerator<ComplexBuffer> {
  requireWholeBursts(input.sampleCount ?? 0, length);
  const burst = createComplexBuffer(length);
  let count = 0;
  for await (const chunk of input.recording.samples()) {
    for (let start = 0; start < chunk.re.length; ) {
      const piece = viewComplex(chunk, start, start + length - (count % length));
      copyComplexInto(piece, burst, count % length);
      start += piece.re.length;
      count += piece.re.length;
      if (count % length !== 0) continue;
      if (!Number.isFinite(meanPower(burst))) {
        throw new RecordingError(`burst ${count / length} holds samples that are NaN or infinite`);
      }
      yield burst;
    }
  }
  requireWholeBursts(count, length);
}
