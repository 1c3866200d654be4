<#-- The template of THIRD-PARTY.txt, for license-maven-plugin. -->
The libraries that Dowser bundles, in whole or in part, with the licences that their POMs state.
The source of each is on Maven Central, under the coordinates shown.
<#list dependencyMap as entry>
<#assign library = entry.getKey()>

${library.groupId}:${library.artifactId}:${library.version}<#if library.url??> (${library.url})</#if>
<#list library.licenses as licence>
    ${licence.name!"Unnamed"}<#if licence.url??>, ${licence.url}</#if>
</#list>
</#list>
