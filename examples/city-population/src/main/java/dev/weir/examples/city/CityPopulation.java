package dev.weir.examples.city;

/** One sex of one city in one year. Estimates need not be whole numbers. */
public record CityPopulation(
    String countryOrArea,
    String city,
    int year,
    String area,
    String cityType,
    Sex sex,
    double value) {}
