package dev.switchback.job.callback;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.Receiver;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CallbackRulesTest {
  /** The expected value is from openssl dgst -sha256 -mac HMAC. */
  @Test
  void aSignatureIsTheHmacOfIdTimeAndBody() {
    String expected = "v1,ncCU2JZfNLD8+w6vah4tYzzSSWIfg/1WlHmIfDKx9MI=";
    assertThat(
            Signer.sign(
                List.of(Receiver.SECRET, Receiver.SECRET), "job-1", 1700000000, "{\"a\":\"é\"}"))
        .isEqualTo(expected + " " + expected);
  }

  /** Nothing is sent: these are only compared as text. */
  @ParameterizedTest
  @CsvSource({
    "https://hooks.example/in, true",
    "HTTPS://Hooks.Example:443/in/a?b=../c, true",
    "https://hooks.example/inside, false",
    "https://hooks.example/, false",
    "http://hooks.example/in/a, false",
    "https://hooks.example:8443/in/a, false",
    "https://hooks.example.other.example/in/a, false",
    "https://hooks.example@other.example/in/a, false",
    "https://user@hooks.example/in/a, false",
    "https://hooks.example/in/../out, false",
    "https://hooks.example/in/%2E%2E/out, false",
    "https://hooks.example/in/..;/out, false",
    "https://hooks.example/in/..%5Cout, false",
    "https://hooks.example/in/a#b, false",
    "//hooks.example/in/a, false",
    "mailto:in, false"
  })
  void aUrlLiesUnderAPrefixByWholeSegments(String url, boolean allowed) {
    for (String prefix : List.of("https://hooks.example/in", "https://hooks.example/in/")) {
      CallbackUrl parsed = CallbackUrl.parse(prefix).orElseThrow();
      assertThat(CallbackUrl.parse(url).filter(each -> each.liesUnder(parsed)).isPresent())
          .isEqualTo(allowed);
    }
  }

  @Test
  void aPrefixNeedsASoundSecret() {
    for (List<String> secrets :
        List.of(List.<String>of(), List.of("hunter2"), List.of("whsec_aHVudGVyMg=="))) {
      assertThatThrownBy(
              new CallbackSettings(List.of("https://hooks.example/"), secrets, List.of(), Map.of())
                  ::check)
          .hasMessageContaining("switchback.callbacks.secrets")
          .hasMessageNotContaining("hunter2");
    }
  }
}
