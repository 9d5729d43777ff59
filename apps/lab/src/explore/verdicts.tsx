import { safeText } from '@selora/commands';
import type { Scene } from './service.js';
import type { ReadingName } from './settings.js';
import { countWrong } from './steps.js';

const DETECTORS: readonly (readonly [ReadingName, string])[] = [
  ['conventional', 'No cancelling'],
  ['secondPass', 'Algorithm 1'],
  ['search', 'Search'],
];

/** A sequence that is likelier than the one sent shows that maximum likelihood would err too. */
function compareFit({ sent, readings }: Scene, name: ReadingName): string {
  const isLikelier = readings[name].logLikelihood >= sent.logLikelihood;
  return `they fit the samples ${isLikelier ? 'at least as well as' : 'worse than'} those sent`;
}

/** What each detector hands over. */
export function Verdicts({ scene }: { scene: Scene }) {
  return (
    <div class="verdicts">
      {DETECTORS.map(([name, title]) => {
        const wrong = countWrong(scene, name);
        const payload = scene.payloads?.[name];
        const isGood = payload ? payload.crc === 'ok' : wrong === 0;
        const badge = payload ? `CRC ${payload.crc}` : isGood ? 'right' : 'wrong';
        const total = scene.sent.symbols.length;
        return (
          <section key={name} class="card verdict">
            <header>
              <h2>{title}</h2>
              <span class={isGood ? 'badge right' : 'badge wrong'}>{badge}</span>
            </header>
            {payload && (
              <p class="payload">{safeText(new TextDecoder().decode(payload.payload))}</p>
            )}
            <p class="help">
              {wrong === 0
                ? 'No symbol is wrong'
                : `Wrong in ${wrong} of ${total} symbols; ${compareFit(scene, name)}`}
            </p>
          </section>
        );
      })}
    </div>
  );
}
