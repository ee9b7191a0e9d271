import { defineRule, type FileContext } from "../rule.js";
import { script } from "./example.js";
import { type HandlerUse, handlerUses, reportHandlers } from "./handlers.js";
import { runtimeFunction } from "./names.js";

export default defineRule({
  id: "runtime/handler-defined",
  kind: "defect",
  summary: "`throw…`, `catch…` and `validate` are given a handler that exists.",
  description: `A handler runs only when something fails, so a wrong one goes unnoticed. If it is left out, the next word takes
its place: \`catchEnvironment mkdir -p out\` runs \`-p\`, and then calls \`mkdir\` with the status and the message.

The rule reports a message, a builtin or a well-known program in the handler's place, a function whose comment gives it
a first argument other than a status, and a name that nothing defines. It follows a variable to the words that its
function, or else its file, assigns to it. A program of your own may be a handler: list it in \`knownCommands\`.`,
  level: "error",
  examples: {
    bad: [
      script("", "catchEnvironment mkdir -p out || exit $?"),
      script("", 'handler=usageEror\nthrowArgument "$handler" "no name" || exit $?'),
    ],
    good: [script("", "catchEnvironment returnMessage mkdir -p out || exit $?")],
  },
  check: ({ file, note }: FileContext<unknown, HandlerUse>) => ({
    SimpleCommand: (command) => handlerUses(command, file).forEach((use) => note(use)),
  }),
  linksOnlyNotes: true,
  link(context) {
    const { notes, file, project } = context;
    reportHandlers(notes, context, (name) => runtimeFunction(name, file, project) !== undefined);
  },
});
