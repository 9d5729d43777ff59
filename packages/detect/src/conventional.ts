import { type BackendOptions, type OverlapGrid, requireOptions, requireSwitch } from '@selora/dsp';
import { type BurstKernel, BurstWorkspace } from '@selora/dsp/kernels';
import { decidedSymbols, loadBurst } from './burst.js';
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
    return decidedSymbols(this.#run(burst), burst);
  }

  detectInto(burst: Burst, symbols: Uint16Array): void {
    decidedSymbols(this.#run(burst), burst, symbols);
  }

  #run(burst: Burst): BurstKernel {
    const seen = this.#coherent ? burst : { ...burst, gain: { re: 1, im: 0 } };
    const kernel = loadBurst(this.grid, this.#workspace, seen);
    const lead = burst.known.length;
    const total = lead + burst.symbolCount;
    if (kernel.passes && this.#coherent) kernel.passes.conventional(lead, total);
    else {
      for (let slot = lead; slot < total; slot++) {
        if (this.#coherent) kernel.correlate(slot);
        else kernel.correlatePower(slot);
        kernel.symbols[slot] = kernel.peaks.argmax();
      }
    }
    return kernel;
  }
}
