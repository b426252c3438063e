package dev.switchback.example;

import dev.switchback.formula.FormulaCompiler;
import dev.switchback.web.Page;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Serves the list of the formula language's functions, from which editors complete names. */
@RestController
@Tag(name = "Problems")
class FunctionController {
  @GetMapping("/api/v1/functions")
  @Operation(operationId = "listFunctions", summary = "List the functions that formulas may call")
  Page<FormulaCompiler.FunctionInfo> list() {
    return new Page<>(FormulaCompiler.functions(), null);
  }
}
