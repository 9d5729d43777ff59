import type { ComponentChildren } from 'preact';
import { useEffect, useId, useRef } from 'preact/hooks';

interface Labelled {
  readonly label: string;
  /** Its name in the address. */
  readonly name: string;
  readonly help?: string;
  readonly value: string;
  readonly onChange: (value: string) => void;
}

/** Values, each with the words that stand for it. */
export type Choices = readonly (readonly [value: string, text: string])[];

interface FrameProps {
  readonly id: string;
  readonly label: string;
  /** Stands at the end of the label's line. */
  readonly aside?: ComponentChildren;
  readonly help?: string;
  readonly children: ComponentChildren;
}

function FieldFrame({ id, label, aside, help, children }: FrameProps) {
  return (
    <div class="field">
      <div class="field-head">
        <label for={id}>{label}</label>
        {aside}
      </div>
      {children}
      {help && (
        <p class="hint" id={`${id}-help`}>
          {help}
        </p>
      )}
    </div>
  );
}

interface TextProps extends Labelled {
  readonly aside?: ComponentChildren;
  readonly placeholder?: string;
  readonly isInvalid?: boolean;
  /** Whether each key counts. If not, Enter or leaving the field does. */
  readonly isLive?: boolean;
}

export function TextField({ label, name, aside, help, value, onChange, ...props }: TextProps) {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  // Set only when it changes, so that a redraw does not wipe what is being typed.
  useEffect(() => {
    if (input.current && input.current.value !== value) input.current.value = value;
  }, [value]);
  return (
    <FieldFrame id={id} label={label} aside={aside} help={help}>
      <input
        ref={input}
        id={id}
        name={name}
        type="text"
        placeholder={props.placeholder}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        aria-invalid={props.isInvalid || undefined}
        aria-describedby={help && `${id}-help`}
        // The help has done its job by Enter or Escape, and would go on hiding the next field.
        onKeyDown={({ currentTarget, key }) =>
          currentTarget.toggleAttribute('data-entered', key === 'Enter' || key === 'Escape')
        }
        onBlur={({ currentTarget }) => currentTarget.removeAttribute('data-entered')}
        onInput={(event) => props.isLive && onChange(event.currentTarget.value)}
        onChange={(event) => props.isLive || onChange(event.currentTarget.value)}
      />
    </FieldFrame>
  );
}

export function SelectField({
  label,
  name,
  help,
  value,
  choices,
  onChange,
}: Labelled & { choices: Choices }) {
  const id = useId();
  const all = choices.some(([each]) => each === value) ? choices : [...choices, [value, value]];
  return (
    <FieldFrame id={id} label={label} help={help}>
      <select
        id={id}
        name={name}
        value={value}
        aria-describedby={help && `${id}-help`}
        onChange={(event) => onChange(event.currentTarget.value)}
      >
        {all.map(([each, text]) => (
          <option key={each} value={each}>
            {text}
          </option>
        ))}
      </select>
    </FieldFrame>
  );
}

interface SliderProps extends Labelled {
  readonly min: number;
  readonly max: number;
  /** The value in words. */
  readonly text: string;
}

export function SliderField({ label, name, help, value, min, max, text, onChange }: SliderProps) {
  const id = useId();
  return (
    <FieldFrame id={id} label={label} help={help} aside={<span class="readout">{text}</span>}>
      <input
        id={id}
        name={name}
        type="range"
        min={min}
        max={max}
        value={value}
        aria-valuetext={text}
        aria-describedby={help && `${id}-help`}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </FieldFrame>
  );
}

interface SegmentedProps extends Labelled {
  readonly choices: Choices;
  /** In a toolbar, the choices speak for themselves. */
  readonly hidesLabel?: boolean;
  readonly isDisabled?: boolean;
}

export function Segmented({
  label,
  name,
  value,
  choices,
  onChange,
  hidesLabel,
  isDisabled,
}: SegmentedProps) {
  return (
    <fieldset class={hidesLabel ? 'segmented' : 'segmented field'} disabled={isDisabled}>
      <legend class={hidesLabel ? 'unseen' : undefined}>{label}</legend>
      <div>
        {choices.map(([each, text]) => (
          <label key={each}>
            <input
              type="radio"
              name={name}
              value={each}
              checked={each === value}
              onChange={() => onChange(each)}
            />
            <span>{text}</span>
          </label>
        ))}
      </div>
    </fieldset>
  );
}
