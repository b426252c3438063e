package dev.switchback.job;

import dev.switchback.problem.Datasets;
import dev.switchback.web.Tenant;
import java.util.Collection;
import org.springframework.stereotype.Component;

/** Until datasets can be uploaded, a job refers to none. */
@Component
class DatasetAccess {
  Datasets of(Tenant tenant) {
    return Datasets.NONE;
  }

  void hold(Tenant tenant, Collection<String> ids, String holder) {}

  void release(String holder) {}
}
