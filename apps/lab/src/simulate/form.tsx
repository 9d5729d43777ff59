import { type Flag, flagsNamed, SCENARIO_FLAG_GROUPS } from '@selora/commands';
import { PresetField } from '../app/preset-field.js';
import { Button } from '../ui/button.js';
import { FlagFields, isAnyTyped } from '../ui/flag-fields.js';
import { Group } from '../ui/layout.js';
import { changeSettings, planFault, typed } from './model.js';
import { PRESETS, THREADS_FLAG } from './settings.js';

const { scenario, stages, gain, frames } = SCENARIO_FLAG_GROUPS;

const MAIN_FLAGS = flagsNamed(scenario.flags, 'sf overlap detector channel snr');
const LIMIT_FLAGS = [
  ...flagsNamed(scenario.flags, 'min-errors max-frames estimator precision seed label'),
  THREADS_FLAG,
];
const TARGET_FLAGS = flagsNamed(scenario.flags, 'ebn0 target-ser target-ber target-fer');
/** Whatever is named nowhere else, so that a new flag has its field. */
const OTHER_FLAGS = scenario.flags.filter(
  (flag) => ![...MAIN_FLAGS, ...LIMIT_FLAGS, ...TARGET_FLAGS].includes(flag),
);

const GROUPS: readonly (readonly [string, readonly Flag[]])[] = [
  ['How long to run', LIMIT_FLAGS],
  ['Eb/N0, or a target', TARGET_FLAGS],
  ['Schemes and bursts', OTHER_FLAGS],
  ['Echoes, motion and radios', stages.flags],
  ['A wrong gain', gain.flags],
  ['Whole coded frames', frames.flags],
];

export function SimulateForm() {
  const props = { typed: typed.value, onChange: changeSettings, fault: planFault.value };
  return (
    <>
      <PresetField view="simulate" presets={PRESETS} typed={typed.value} looks={['y']} />
      <FlagFields flags={MAIN_FLAGS} {...props} />
      {typed.value.file !== undefined && (
        <div class="field beside">
          <p class="help">
            The loaded file also has settings that no field can show, such as its own taps.
          </p>
          <Button onClick={() => changeSettings({ file: undefined })}>Drop them</Button>
        </div>
      )}
      {GROUPS.map(([title, flags]) => (
        <Group key={title} title={title} isInUse={isAnyTyped(flags, typed.value)}>
          <FlagFields flags={flags} {...props} />
        </Group>
      ))}
    </>
  );
}
