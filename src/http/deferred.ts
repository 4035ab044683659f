/** Which of a route's schemas is compiled, as Fastify tells its compilers. */
interface Place {
  method: string | string[]
  url: string
  httpStatus?: string
}

/** Each schema is compiled on first use, which keeps start-up quick, unless it is asked for sooner. */
export class Deferred {
  /** What a GET that succeeds needs, by its route's path. */
  readonly #ofReads = new Map<string, (() => unknown)[]>()

  /** Gives what gives the result of `compile`, which is called once. */
  add<Compiled>(
    { method, url, httpStatus = '200' }: Place,
    compile: () => Compiled,
  ): () => Compiled {
    let compiled: Compiled | undefined
    const get = (): Compiled => (compiled ??= compile())
    if (method === 'GET' && httpStatus === '200') this.#ofReads.set(url, [...this.ofRead(url), get])
    return get
  }

  /** Each compiles one schema. */
  ofRead(url: string): (() => unknown)[] {
    return this.#ofReads.get(url) ?? []
  }
}
