import { createDetector, type Detector, Equaliser, EqualisingDetector } from '@selora/detect';
import type { OverlapGrid } from '@selora/dsp';
import { SignallingReader, Superposer } from '@selora/modem';
import type { ReceiverOptions } from '../options.js';

/** What an SE-LoRa payload is read with. */
export interface GridTools {
  readonly equaliser: Equaliser;
  /** For the decisions that the channel is followed by. */
  readonly quick: Detector;
  readonly careful: Detector;
  readonly final: EqualisingDetector;
  readonly superposer: Superposer;
}

/** A stream may hold any number of different grids, and memory must not grow with it. */
const KEPT_GRIDS = 4;

/** Builds detectors when a frame first needs them, and keeps the latest. */
export class Detectors {
  readonly #signalling = new Map<number, SignallingReader>();
  readonly #grids = new Map<string, GridTools>();

  constructor(private readonly options: Pick<ReceiverOptions, 'backend' | 'detector' | 'effort'>) {}

  signallingReader(sf: number): SignallingReader {
    const reader = this.#signalling.get(sf) ?? new SignallingReader(sf);
    this.#signalling.set(sf, reader);
    return reader;
  }

  forGrid(grid: OverlapGrid): GridTools {
    const key = `${grid.sf} ${grid.overlap} ${grid.phaseLaw}`;
    const tools = this.#grids.get(key) ?? this.#createTools(grid);
    this.#grids.delete(key);
    this.#grids.set(key, tools);
    if (this.#grids.size > KEPT_GRIDS) this.#grids.delete([...this.#grids.keys()][0]);
    return tools;
  }

  #createTools(grid: OverlapGrid): GridTools {
    const { backend, effort, detector = 'search' } = this.options;
    const careful = createDetector(detector, grid, { backend, effort });
    return {
      equaliser: new Equaliser(grid, { backend }),
      quick: createDetector(detector, grid, { backend, effort: 'fast' }),
      careful,
      final: new EqualisingDetector(grid, careful, { backend }),
      superposer: new Superposer(grid, { backend }),
    };
  }
}
