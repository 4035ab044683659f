import type { Tally } from './tally.js'

/** In place of the number of a stem. */
export const SIGN = -1
export const RUN = -2

// A chunk's cells begin with where its parts end.
const [TERMS_END, FORMS_END, END, HEAD] = [0, 1, 2, 3]

/**
 * All that search needs of what stands between two spaces: its terms, the terms by which its words
 * are found in another form, and each word's stem, hash and length. They are numbers, side by side
 * in one array, because reading a text is mostly waiting for memory. A chunk's number is where it
 * begins.
 */
export class Chunks {
  #used = 0
  #cells = new Int32Array(1 << 12)
  readonly #runs: string[] = []
  #ofRuns = 0

  /** In cells, and characters of runs. */
  get size(): number {
    return this.#used + this.#ofRuns
  }

  /** Gives what a run has in place of a hash. */
  addRun(text: string): number {
    this.#ofRuns += text.length
    return this.#runs.push(text) - 1
  }

  run(number: number): string {
    return this.#runs[number] ?? ''
  }

  /** `words` has three numbers for each: its stem, its hash and its length. */
  add(terms: number[], forms: number[], words: number[]): number {
    const chunk = this.#used
    const termsEnd = chunk + HEAD + terms.length
    const formsEnd = termsEnd + forms.length
    this.#used = formsEnd + words.length
    if (this.#used > this.#cells.length) {
      const larger = new Int32Array(2 * this.#used)
      larger.set(this.#cells)
      this.#cells = larger
    }
    let at = chunk
    for (const part of [[termsEnd, formsEnd, this.#used], terms, forms, words]) {
      for (const number of part) this.#cells[at++] = number
    }
    return chunk
  }

  addTerms(chunk: number, tally: Tally): void {
    const end = this.#at(chunk + TERMS_END)
    for (let at = chunk + HEAD; at < end; at++) tally.add(this.#at(at))
  }

  addForms(chunk: number, tally: Tally): void {
    const end = this.#at(chunk + FORMS_END)
    for (let at = this.#at(chunk + TERMS_END); at < end; at++) tally.add(this.#at(at))
  }

  /** Visits the words, runs and signs of some chunks, in order. */
  each(chunks: number[], visit: (stem: number, hash: number, length: number) => void): void {
    for (const chunk of chunks) {
      const end = this.#at(chunk + END)
      for (let at = this.#at(chunk + FORMS_END); at < end; at += 3) {
        visit(this.#at(at), this.#at(at + 1), this.#at(at + 2))
      }
    }
  }

  runsIn(chunks: number[]): string[] {
    const runs: string[] = []
    if (this.#runs.length === 0) return runs
    this.each(chunks, (stem, run) => {
      if (stem === RUN) runs.push(this.run(run))
    })
    return runs
  }

  #at(place: number): number {
    return this.#cells[place] ?? 0
  }
}
