import { Chalk } from "chalk";

export type Paint = Record<
  "red" | "yellow" | "green" | "bold" | "dim" | "underline",
  (text: string) => string
>;

const PLAIN: Paint = {
  red: String,
  yellow: String,
  green: String,
  bold: String,
  dim: String,
  underline: String,
};

export function paintFor(color: boolean): Paint {
  return color ? new Chalk({ level: 1 }) : PLAIN;
}
