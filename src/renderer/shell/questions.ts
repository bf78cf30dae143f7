import { shallowRef } from 'vue'

export interface Question {
  title: string
  text: string
  /** The last is the usual answer. Cancel is always offered. */
  answers: string[]
  /** Asks for a line of text as well, starting from `value`. */
  field?: { label: string; value: string }
}

export type Reply = { answer: string; value: string } | null

/** The question on the screen, which QuestionDialog shows. */
export const openQuestion = shallowRef<(Question & { reply(reply: Reply): void }) | null>(null)

/** Gives null if the user cancels. */
export function ask(question: Question): Promise<Reply> {
  openQuestion.value?.reply(null)
  return new Promise((resolve) => {
    const reply = (given: Reply): void => {
      openQuestion.value = null
      resolve(given)
    }
    openQuestion.value = { ...question, reply }
  })
}

export async function askName(title: string, text: string, answer: string, name: string): Promise<string | undefined> {
  return (await ask({ title, text, answers: [answer], field: { label: 'Name', value: name } }))?.value
}
