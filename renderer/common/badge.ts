/** A short status. `tone` is a class of `.badge` in styles/controls.css. */
export interface Badge {
  text: string;
  tone: '' | 'success' | 'warning' | 'danger' | 'accent';
}
