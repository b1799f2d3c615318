import type * as v from 'valibot';

/** A call from a window to the main process. Its argument is checked against `schema` on arrival. */
export interface Request<Schema extends v.GenericSchema, Result> {
  schema: Schema;
  /** Never set: it only carries the type. */
  result?: Result;
}

/** `request<Result>()(schema)`: two steps, so that the schema's type is inferred. */
export function request<Result = undefined>(): <Schema extends v.GenericSchema>(
  schema: Schema,
) => Request<Schema, Result> {
  return (schema) => ({ schema });
}
