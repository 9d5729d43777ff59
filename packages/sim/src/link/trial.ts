import type { Random } from '@selora/dsp';
import type { FrameOutcome, Trial } from '../engine/trial.js';
import { Teller } from './knowledge.js';
import type { Link } from './link.js';
import { createMedium } from './medium/index.js';
import type { Medium } from './medium/medium.js';
import type { Plugins } from './plugins.js';
import type { Knowledge, Scheme, Told, Transmission } from './scheme.js';
import { schemeOf } from './schemes/index.js';

/** What happens to every frame: transmit, channel, tell, detect, score. */
export class LinkTrial implements Trial {
  readonly #link: Link;
  readonly #scheme: Scheme;
  readonly #transmit: (random: Random) => Transmission<unknown>;
  readonly #medium: Medium;
  readonly #teller: Teller;
  readonly #detectors = new Map<string, () => unknown>();
  #sent: unknown;

  constructor(link: Link, plugins: Plugins = {}) {
    this.#link = link;
    this.#scheme = schemeOf(link, plugins);
    this.#medium = createMedium(link, this.#scheme, plugins);
    this.#transmit = this.#scheme.createTransmitter(link, this.#medium.sentSamplesPerChip);
    this.#teller = new Teller(link, this.#scheme.throughput(link).meanPower);
  }

  send(snrDb: number, random: Random, fadeQuantile?: number): void {
    const { fadesFirst } = this.#scheme;
    if (fadesFirst) this.#medium.draw(snrDb, random, fadeQuantile);
    const transmission = this.#transmit(random);
    if (!fadesFirst) this.#medium.draw(snrDb, random, fadeQuantile);
    this.#teller.load(transmission, this.#medium.carry(transmission.samples, random), random);
    this.#sent = transmission.data;
  }

  receive(detector: string): FrameOutcome {
    return this.score(this.decide(detector));
  }

  score(decided: unknown): FrameOutcome {
    return this.#scheme.score(this.#sent, decided, this.#link);
  }

  /** A detector's answer for the last frame sent. It holds until that detector is asked again. */
  decide(name: string): unknown {
    return this.#detector(name)();
  }

  /** What a detector is given of the last frame sent. */
  tell<Kind extends Knowledge>(kind: Kind): Told<unknown>[Kind] {
    return this.#teller[kind]() as Told<unknown>[Kind];
  }

  #detector(name: string): () => unknown {
    let detector = this.#detectors.get(name);
    if (detector === undefined) {
      const { told, create } = this.#scheme.detectors[name];
      const detect = create(this.#link) as (given: unknown) => unknown;
      detector = () => detect(this.tell(told));
      this.#detectors.set(name, detector);
    }
    return detector;
  }
}
