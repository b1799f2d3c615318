#!/usr/bin/perl
# Prints shared/model/encoding-tables.json from Apple's mapping tables, as Perl's Encode has them.
# For each encoding, "runs" gives one character for each code from the key on, and "variants" gives the
# codes that stand for several characters, or for another shape of a character that has a code of its own.
use strict;
use warnings;
use Encode qw(decode FB_CROAK);
use JSON::PP;

my %PERL_NAMES = qw(
  mac-japanese MacJapanese  mac-korean MacKorean  mac-thai MacThai
  mac-chinese-simplified MacChineseSimp  mac-chinese-traditional MacChineseTrad
  mac-cyrillic MacCyrillic  mac-central-european MacCentralEurRoman  mac-greek MacGreek
  mac-turkish MacTurkish  mac-icelandic MacIcelandic  mac-croatian MacCroatian  mac-romanian MacRomanian
);

sub text_of {
  my ($encoding, $code) = @_;
  my $bytes = pack $code > 0xff ? 'n' : 'C', $code;
  return eval { decode($encoding, $bytes, FB_CROAK) } // '';
}

my %tables;
while (my ($name, $encoding) = each %PERL_NAMES) {
  my @leads = grep { text_of($encoding, $_) eq '' } 0x80 .. 0xff;
  my (%runs, %variants, $run);
  for my $code (0 .. 0xff, map { ($_ << 8) .. ($_ << 8 | 0xff) } @leads) {
    my $text = text_of($encoding, $code);
    my $key = sprintf '%x', $code;
    if (length $text == 1 && ($code >= 0x80 || $text ne chr $code)) {
      $runs{ $run //= $key } .= $text;
      next;
    }
    undef $run;
    # Apple marks a variant with a private character, which no font draws and no name should hold.
    $variants{$key} = $text =~ s/[\x{f860}-\x{f87f}]//gr if length $text > 1;
  }
  $tables{$name} = { runs => \%runs, variants => \%variants };
}
print JSON::PP->new->utf8->canonical->indent->indent_length(0)->encode(\%tables);
