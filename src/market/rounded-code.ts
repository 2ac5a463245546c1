/** Whether a code looks like `6,43008E+12`. */
export const isRounded = (code: string): boolean => /^\d([.,]\d+E\+?|E\+)\d\d$/i.test(code);

export const COPY_AS_TEXT = 'Format the column as text, and copy the code again from where it came.';
export const ROUNDED = `is a long number that a spreadsheet has rounded, so its digits are lost. ${COPY_AS_TEXT}`;
