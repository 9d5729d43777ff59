import {
  type BackendOptions,
  type OverlapGrid,
  requireFiniteSamples,
  requireOptions,
  requireSwitch,
} from '@selora/dsp';
import { BurstWorkspace } from '@selora/dsp/kernels';
import { loadBurst } from './burst.js';
import type { Burst, Detector } from './detector.js';

export interface ConventionalOptions extends BackendOptions {
  /** True by default. A non-coherent detector ignores the gain. */
  readonly coherent?: boolean;
}

/**
 * Plain LoRa detection, a window at a time, blind to any overlap: dechirp, take the DFT Y, and pick
 * the largest Re(conj(h) Y[u]) (the paper's eq. 3) or, when non-coherent, the largest |Y[u]|.
 */
export class ConventionalDetector implements Detector {
  readonly #workspace: BurstWorkspace;
  readonly #coherent: boolean;

  constructor(
    readonly grid: OverlapGrid,
    options: ConventionalOptions = {},
  ) {
    requireOptions('ConventionalDetector', options, ['backend', 'coherent']);
    requireSwitch('coherent', options.coherent);
    this.#workspace = new BurstWorkspace(grid, options);
    this.#coherent = options.coherent ?? true;
  }

  detect(burst: Burst): Uint16Array {
    const seen = this.#coherent ? burst : { ...burst, gain: { re: 1, im: 0 } };
    // A sample that is not finite spoils every bin of its window, so only those before the first
    // window need a pass of their own. That saves 2% of plain LoRa's simulation.
    const lead = burst.symbolCount > 0 ? burst.known?.length * this.grid.stepChips : undefined;
    const kernel = loadBurst(this.grid, this.#workspace, seen, lead);
    const symbols = new Uint16Array(burst.symbolCount);
    for (let i = 0; i < symbols.length; i++) {
      if (this.#coherent) kernel.correlate(burst.known.length + i);
      else kernel.correlatePower(burst.known.length + i);
      if (!Number.isFinite(kernel.row[0])) requireFiniteSamples('samples', burst.samples);
      symbols[i] = kernel.peaks.argmax();
    }
    return symbols;
  }
}
