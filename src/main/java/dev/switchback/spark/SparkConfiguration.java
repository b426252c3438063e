package dev.switchback.spark;

import dev.switchback.remote.driver.DriverCluster;
import dev.switchback.remote.table.Cluster;
import io.micrometer.core.instrument.MeterRegistry;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Nothing here starts Spark, or needs it, until a registered table is used. */
@Configuration(proxyBeanMethods = false)
class SparkConfiguration {
  @Bean
  Roots sparkRoots(SparkSettings settings) {
    return new Roots(settings);
  }

  @Bean
  SharedDriver sparkDriver(SparkSettings settings, MeterRegistry meters) {
    return new SharedDriver(settings, meters);
  }

  @Bean
  Cluster sparkCluster(SharedDriver driver) {
    return new DriverCluster(driver);
  }
}
