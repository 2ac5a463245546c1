import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { convert, useAction } from '../api.js';
import type { SeriesView } from '../types.js';
import { ErrorNote, download } from '../ui/basics.js';
import { Select } from '../ui/form.js';
import type { Option } from '../ui/form.js';

const STYLES: Option[] = [
  ['point', 'Decimal point, and commas between columns'],
  ['comma', 'Decimal comma, and semicolons between columns'],
];

/** A spreadsheet opens a CSV file by the same regional settings that the browser follows. */
const usualStyle = (): string => ((0.5).toLocaleString().includes(',') ? 'comma' : 'point');

/** Saves the values of all `series` in one file. */
export function CsvDownload({ series, stem }: { series: SeriesView[]; stem: string }): JSX.Element {
  const [style, setStyle] = useState(usualStyle);
  const action = useAction();
  const save = async (): Promise<void> =>
    download(`${stem}.csv`, await convert(`/values.csv?decimal=${style}`, { series }));
  return (
    <>
      <div class="actions end csv">
        <Select label="Style of the CSV file" hideLabel options={STYLES} value={style} onChange={setStyle} />
        <button type="button" aria-disabled={action.isBusy} onClick={() => action.run(save)}>
          Download CSV
        </button>
      </div>
      <ErrorNote error={action.error} />
    </>
  );
}
