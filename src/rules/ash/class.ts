import { firstLine } from "../first-line.js";
import { defineRule } from "../rule.js";
import { classOf } from "./module.js";

const settings = { frameworks: ["ash"] };

export default defineRule({
  id: "ash/class",
  kind: "defect",
  summary: "A class has a constructor, and no underscore in its name.",
  description: `\`Obj__init\` splits an object's pointer at each \`_\` to find the class, so it cannot load a class whose name
holds one. It then calls \`Class__construct\`, whether or not the class defines it.`,
  level: "error",
  roles: ["library", "script"],
  examples: {
    bad: [
      { code: "Line_Item__construct() { :; }", filename: "classes/Line_Item.sh", settings },
      { code: "LineItem__total() { echo 0; }", filename: "classes/LineItem.sh", settings },
    ],
    good: [{ code: "LineItem__construct() { :; }", filename: "classes/LineItem.sh", settings }],
  },
  link({ file, text, report }) {
    const name = classOf(file.path);
    if (name === undefined) return;
    if (name.includes("_")) {
      const joined = name.replace(/_+(.?)/g, (_, letter: string) => letter.toUpperCase());
      report(firstLine(text()), `Obj__init cannot load a class with '_' in its name; call it '${joined}'.`);
    }
    const constructor = `${name}__construct`;
    if (!file.partial && !file.functions.some((fn) => fn.name === constructor)) {
      report(firstLine(text()), `Obj__init calls '${constructor}', which this class does not define.`);
    }
  },
});
