import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import { Button } from '../ui/button.js';
import { Card } from '../ui/layout.js';
import { DecisionGrid } from './decision-grid.js';
import { goTo, step } from './model.js';
import type { Scene } from './service.js';
import { isWrong, listSteps, narrate, READING_TITLES } from './steps.js';
import { WindowChart } from './window-chart.js';

const PLAY_STEP_MS = 900;

/** One step of detection, and the means to take the next. */
export function WindowCard({ scene }: { scene: Scene }) {
  const isPlaying = useSignal(false);
  const now = step.value;
  const steps = listSteps(scene);
  const index = steps.findIndex(
    ({ reading, slot }) => reading === now.reading && slot === now.slot,
  );
  const [previous, next] = [steps[index - 1], steps[index + 1]];
  const nextSlip = [...steps.slice(index + 1), ...steps.slice(0, index)].find((each) =>
    isWrong(scene, each),
  );
  useEffect(() => {
    if (next === undefined) isPlaying.value = false;
    if (!isPlaying.value) return undefined;
    const timer = setTimeout(() => goTo(next), PLAY_STEP_MS);
    return () => clearTimeout(timer);
  }, [isPlaying.value, now]);
  const togglePlay = (): void => {
    if (next === undefined) goTo(steps[0]);
    isPlaying.value = !isPlaying.value;
  };
  return (
    <Card
      title={`Window ${now.slot}`}
      detail={READING_TITLES[now.reading]}
      tools={
        <>
          <Button
            icon="previous"
            label="Previous step"
            isDisabled={!previous}
            onClick={() => goTo(previous)}
          />
          <Button icon={isPlaying.value ? 'pause' : 'play'} isPrimary onClick={togglePlay}>
            {isPlaying.value ? 'Pause' : 'Play'}
          </Button>
          <Button icon="next" label="Next step" isDisabled={!next} onClick={() => goTo(next)} />
          <Button isDisabled={!nextSlip} onClick={() => nextSlip && goTo(nextSlip)}>
            Next error
          </Button>
        </>
      }
    >
      <p class="narration" role="status">
        {narrate(scene, now)}
      </p>
      <WindowChart scene={scene} step={now} />
      <DecisionGrid scene={scene} step={now} />
    </Card>
  );
}
