import { test } from "node:test";
import { checkCost } from "@dd/testkit";
import { widest } from "./index.js";

test("the widest level conforms", () => checkCost(widest()));

test("it conforms where some nodes fit anyway", () => checkCost(widest({ row: 3 })));
