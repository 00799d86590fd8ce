import { type ComponentProps, type ReactNode, useEffect, useEffectEvent, useId, useState } from 'react';
import { useDebounced } from './use-debounced.js';

interface FieldProps {
  label: string;
  value: string;
  onChange: (value: string) => void;
  wide?: boolean;
}

/** A value and the words shown for it. */
export type Option = readonly [value: string, label: string];

type TextFieldProps = FieldProps &
  Omit<ComponentProps<'input'>, keyof FieldProps> & { suggestions?: string[] };

export function TextField({ label, onChange, wide, suggestions, ...input }: TextFieldProps): ReactNode {
  const id = useId();
  return (
    <div className={wide ? 'field wide' : 'field'}>
      <label htmlFor={id}>{label}</label>
      <input
        id={id}
        list={suggestions && `${id}-suggestions`}
        autoComplete="off"
        onChange={(event) => onChange(event.target.value)}
        {...input}
      />
      {suggestions && (
        <datalist id={`${id}-suggestions`}>
          {suggestions.map((suggestion) => (
            <option key={suggestion} value={suggestion} />
          ))}
        </datalist>
      )}
    </div>
  );
}

/** A text field that reports its value once typing pauses, so that the URL and the server see whole words. */
export function FilterField({ value, onChange, ...field }: TextFieldProps): ReactNode {
  const [typed, setTyped] = useState(value);
  const settled = useDebounced(typed);
  const report = useEffectEvent((text: string) => {
    if (text !== value) onChange(text);
  });
  const follow = useEffectEvent((text: string) => {
    if (text !== settled) setTyped(text);
  });
  useEffect(() => report(settled), [settled]);
  useEffect(() => follow(value), [value]);
  return <TextField {...field} value={typed} onChange={setTyped} />;
}

type ChoiceProps = FieldProps & { options: readonly Option[]; disabled?: boolean };

export function SelectField({ label, value, onChange, options, wide, disabled }: ChoiceProps): ReactNode {
  const id = useId();
  // A shared link may name a value that the list lacks.
  const shown = options.some(([known]) => known === value) ? options : [...options, [value, value]];
  return (
    <div className={wide ? 'field wide' : 'field'}>
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value} disabled={disabled} onChange={(event) => onChange(event.target.value)}>
        {shown.map(([option, words]) => (
          <option key={option} value={option}>
            {words}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Segmented({ label, value, onChange, options }: ChoiceProps): ReactNode {
  const name = useId();
  return (
    <fieldset className="segmented" aria-label={label}>
      {options.map(([option, words]) => (
        <label key={option}>
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
          {words}
        </label>
      ))}
    </fieldset>
  );
}

interface CheckFieldProps {
  label: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
}

export function CheckField({ label, checked, onChange }: CheckFieldProps): ReactNode {
  return (
    <label className="check">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.target.checked)} />
      {label}
    </label>
  );
}
