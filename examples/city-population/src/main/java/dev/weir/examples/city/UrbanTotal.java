package dev.weir.examples.city;

/** Both sexes of one urban area in one year. */
public record UrbanTotal(String countryOrArea, String city, int year, double total) {}
