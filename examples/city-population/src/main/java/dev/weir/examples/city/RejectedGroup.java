package dev.weir.examples.city;

/** A city and year that has no total, because it does not have exactly one row per sex. */
public record RejectedGroup(
    String countryOrArea, String city, int year, long femaleRows, long maleRows) {}
