import { useEffect } from 'preact/hooks';
import { ResetButton } from '../app/reset-button.js';
import { Workbench } from '../ui/layout.js';
import { Fault, Notes } from '../ui/messages.js';
import { ExploreForm } from './form.js';
import { fault, frameSettings, isBusy, look, refresh, scene } from './model.js';
import { SignalCard } from './signal-card.js';
import { Verdicts } from './verdicts.js';
import { WindowCard } from './window-card.js';

export function ExploreView() {
  useEffect(refresh, [frameSettings.value]);
  const message = fault.value ?? look.value.fault;
  return (
    <Workbench settings={<ExploreForm />}>
      <Fault message={message}>
        <ResetButton view="explore" />
      </Fault>
      {scene.value && (
        <div class="scene" aria-busy={isBusy.value} inert={fault.value !== undefined}>
          <Notes notes={scene.value.notes} />
          <SignalCard scene={scene.value} />
          <WindowCard scene={scene.value} />
          <Verdicts scene={scene.value} />
          <p class="help">
            The detectors are told the timing, the channel and the noise power, as in the paper, but
            no symbols.
          </p>
        </div>
      )}
    </Workbench>
  );
}
