import { compileFunction } from 'node:vm'

/**
 * The value of an expression, which sees the members of `scope`. Code that names each member of an
 * object is many times faster than a loop over their names, which is why serialisers are compiled
 * too. Only declared names go into the text, and each through `quoted`.
 */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
export function compiled<Made>(expression: string, scope: Record<string, unknown> = {}): Made {
  const make = compileFunction(`'use strict'; return ${expression}`, Object.keys(scope))
  return Reflect.apply(make, undefined, Object.values(scope)) as Made
}

export const quoted = (name: string): string => JSON.stringify(name)
