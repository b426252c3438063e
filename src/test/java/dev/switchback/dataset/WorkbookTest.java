package dev.switchback.dataset;

import static dev.switchback.dataset.Client.cells;
import static dev.switchback.dataset.Client.refusal;
import static dev.switchback.dataset.Client.strings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.Reply;
import dev.switchback.format.ReadLimits;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkbookTest {
  private static final String PLAIN = "k,a,b¶x,1,2.5¶y,3,1.234";
  private static final String READ = "k, a, b: x, 1, 2.5; y, 3, 1.234";

  private final Client client = Client.shared();

  private static Workbook of(String lines) {
    return new Workbook().sheet("Data", lines);
  }

  private static String warnings(Reply reply) {
    return String.join(" ", strings(reply.json().path("warnings")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '`',
      value = {
        "<c s='1'><v>45322</v></c> → 2024-01-31",
        "<c s='1'><v>59</v></c> → 1900-02-28",
        "<c s='1'><v>61</v></c> → 1900-03-01",
        "<c s='2'><v>45322.395833333336</v></c> → 2024-01-31T09:30:00",
        "<c s='3'><v>0.39583333333333331</v></c> → 09:30:00",
        "<c s='4'><v>45322</v></c> → 45322",
        "<c s='5'><v>1.5</v></c> → 36:00:00",
        "<c s='6'><v>45322</v></c> → 2024-01-31",
        "<c t='d'><v>2024-01-31T00:00:00</v></c> → 2024-01-31",
        "<c s='1'><f>A1+1</f><v>45322</v></c> → 2024-01-31",
        "<c><f t='shared' si='9'/><v>1.5E-2</v></c> → 0.015",
        "<c t='str'><f>T(B1)</f><v>word</v></c> → word",
        "<c t='b'><v>true</v></c> → 1",
        "<c t='e'><f>1/0</f><v>#DIV/0!</v></c> → null",
        "<c t='s'><v>0</v></c> → 東京",
        "<c t='inlineStr'><is><t> 12.5 </t></is></c> → 12.5"
      })
  void readsEachKindOfCell(String cell, String expected) {
    assertThat(cells(client.post(of("a,b¶" + cell + ",7").bytes(), null)))
        .isEqualTo("a, b: " + expected + ", 7");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      value = {
        "Report¶¶k,a,b¶x,1,2.5¶y,3,1.234 → as a title",
        "¶,Report¶¶,k,a,b¶,x,1,2.5¶¶,y,3,1.234 → as a title",
        "k,a,b¶x,1,2.5¶y,3,1.234¶Total,4,3.734¶¶Source: our survey → totals=false",
        "k,a,b¶,kg,m¶x,1,2.5¶y,3,1.234 → units",
        "k,a,b¶x,1,2.5¶y,3,1.234¶¶Later¶k,a,b¶z,5,6 → skip=5"
      })
  void findsTheTableAsInCsv(String lines, String warning) {
    Reply reply = client.post(of(lines).bytes(), null);
    assertThat(cells(reply)).isEqualTo(READ);
    assertThat(warnings(reply)).contains(warning);
  }

  /** Each is a regular expression and its replacement in every part. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '`',
      value = {
        "` r=\"\\w+\"` → `` → ",
        "schemas.openxmlformats.org/officeDocument/2006 → purl.oclc.org/ooxml/officeDocument → ",
        "Target=\" → Target=\"/xl/ → ",
        "(</?)(worksheet|sheetData|row|c|v|is|t)\\b → $1x:$2 → ",
        "</row> → <c r='XFD1' s='1'/></row> → ",
        "<row r=\"3\" → $0 hidden='1' → hidden",
        "<sheetData> → <cols><col min='2' max='2' hidden='1'/></cols>$0 → hidden columns"
      })
  void otherSpellingsReadAlike(String pattern, String replacement, String warning) {
    Reply reply =
        client.post(
            of(PLAIN)
                .bytes(
                    xml ->
                        xml.replaceAll(pattern, replacement)
                            .replaceFirst("<(x:worksheet|sst)", "$0 xmlns:x='x'")),
            null);
    assertThat(cells(reply)).isEqualTo(READ);
    assertThat(warnings(reply)).matches(warning == null ? "" : ".*" + warning + ".*");
  }

  @Test
  void datesMayCountFrom1904() {
    byte[] file =
        of("a,b¶<c s='1'><v>43860</v></c>,7")
            .bytes(xml -> xml.replace("<workbookPr", "<workbookPr date1904='1'"));
    assertThat(cells(client.post(file, null))).isEqualTo("a, b: 2024-01-31, 7");
  }

  @Test
  void theOtherSheetsAreNamedAndCanBeChosen() {
    byte[] file =
        new Workbook()
            .sheet("Cover", "Read me")
            .sheet("Old", "p¶1¶2")
            .sheet("Data", PLAIN)
            .sheet("Blank", "")
            .bytes(xml -> xml.replace("name=\"Old\"", "name='Old' state='hidden'"));
    Reply first = client.post(file, null);
    assertThat(cells(first)).isEqualTo(READ);
    assertThat(warnings(first))
        .contains("\"Data\" was read", "\"Cover\", \"Old\" (hidden).", "'sheet'");
    assertThat(cells(client.post(file, "sheet=old"))).isEqualTo("p: 1; 2");
    assertThat(cells(client.post(file, "sheet=1"))).isEqualTo("p: 1; 2");
    assertThat(refusal(client.post(file, "sheet=New"), 422)).contains("\"New\"", "\"Data\"");
    assertThat(refusal(client.post(file, "sheet=Blank"), 422)).contains("no values");
  }

  @Test
  void mergedLabelsAreRepeatedAndMergedNumbersAreNot() {
    String merges =
        "</sheetData><mergeCells><mergeCell ref='A2:A3'/><mergeCell ref='C2:C3'/></mergeCells>";
    Reply reply =
        client.post(
            of("k,a,b¶x,1,9¶,2¶y,3,8").bytes(xml -> xml.replace("</sheetData>", merges)), null);
    assertThat(cells(reply)).isEqualTo("k, a, b: x, 1, 9; x, 2, null; y, 3, 8");
    assertThat(warnings(reply)).contains("merged");
  }

  @Test
  void formulasThatWereNeverCalculatedAreReported() {
    Reply empty = client.post(of("a,b¶1,<c><f>A2</f><v/></c>¶2,3").bytes(), null);
    assertThat(cells(empty)).isEqualTo("a, b: 1, null; 2, 3");
    assertThat(warnings(empty)).contains("no stored value", "B2");
    byte[] zeros =
        of("a,b¶1,<c><f>A2</f><v>0</v></c>")
            .bytes(xml -> xml.replace("</sheets>", "</sheets><calcPr fullCalcOnLoad='1'/>"));
    assertThat(warnings(client.post(zeros, null))).contains("placeholder");
  }

  @Test
  void nothingOutsideTheFileIsRead(@TempDir Path folder) throws IOException {
    URI outside = Files.writeString(folder.resolve("outside.xml"), "secret").toUri();
    String entity = "<!DOCTYPE worksheet [<!ENTITY e SYSTEM '" + outside + "'>]><worksheet>";
    Reply declared =
        client.post(of("a,b¶&e;,1").bytes(xml -> xml.replace("<worksheet>", entity)), null);
    assertThat(refusal(declared, 422)).contains("damaged").doesNotContain("secret");
    Files.writeString(Path.of(outside), of(PLAIN).parts().get("xl/worksheets/sheet0.xml"));
    Reply linked =
        client.post(
            of(PLAIN)
                .bytes(
                    xml ->
                        xml.replace(
                            "worksheets/sheet0.xml\"", outside + "\" TargetMode='External'")),
            null);
    assertThat(refusal(linked, 422)).contains("damaged");
    assertThat(cells(client.post(of("a,b¶1,<c><f>[1]Sheet1!A1</f><v>5</v></c>").bytes(), null)))
        .isEqualTo("a, b: 1, 5");
  }

  @Test
  void theLimitCountsDecompressedBytes() {
    byte[] file =
        of(PLAIN).bytes(xml -> xml.replace("<sheetData>", "<sheetData>" + "<a/>".repeat(100_000)));
    assertThat(file).hasSizeLessThan(10_000);
    ReadLimits limits = new ReadLimits(1000, 100, 100, 100_000, 1000, bytes -> {}, 100_000);
    assertThatThrownBy(() -> Cells.of(file, limits)).hasMessageContaining("max-bytes");
  }

  @Test
  void anotherArchiveIsRefusedByName() {
    assertThat(refusal(client.post(Workbook.zip(Map.of("mimetype", new byte[3])), null), 422))
        .contains("no .xlsx workbook");
  }
}
